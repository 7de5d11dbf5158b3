import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { InputError } from '../pipeline/scenario/input-error';
import type { Options } from './options';
import type { CommandResult } from './result';

const HOST = '127.0.0.1';
const USUAL_PORT = 4173;
export const USUAL_URL = `http://${HOST}:${USUAL_PORT}/`;
const ANY_FREE_PORT = 0;

const REFUSALS: Record<string, string | undefined> = {
  EADDRINUSE: 'is already in use',
  EACCES: 'needs privileges that this user lacks',
};

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InputError(`--port must be from 0 to 65535, not "${text}"`);
  return Number(text);
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const refusal = REFUSALS[error.code ?? ''];
      reject(
        refusal ? new InputError(`Port ${port} ${refusal}. Choose another with --port, or 0 for any free one.`) : error,
      );
    });
    server.listen(port, HOST, resolve);
  });
}

function openBrowser(url: string): void {
  const [command, ...args] = { darwin: ['open'], win32: ['cmd', '/c', 'start', ''] }[process.platform as string] ?? [
    'xdg-open',
  ];
  // With no browser to open, the printed address is enough.
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

/** No request may end the server, whatever it holds. */
export function servePage(folder: string): RequestListener {
  // In `dev` mode files are looked up on each request, so a rebuild shows without a restart.
  const serveFile = sirv(folder, { dev: true, etag: true });
  return (request, response) => {
    // A server may ignore a range. The page needs none, and sirv misreads several kinds.
    delete request.headers.range;
    // A file can vanish, or prove unreadable, after it has been found.
    response.on('pipe', (file) => file.on('error', () => response.destroy()));
    try {
      // Some chat programs escape a URL's #, which makes the rest of it a path.
      const hash = /^\/(?:index\.html)?%(?:25)*23(.*)/.exec(request.url ?? '')?.[1];
      if (hash === undefined) serveFile(request, response);
      else response.writeHead(302, { Location: `/#${hash}` }).end();
    } catch {
      if (response.headersSent) response.destroy();
      else response.writeHead(400).end();
    }
  };
}

export async function serveCommand({ port, 'no-open': staysShut }: Options): Promise<CommandResult> {
  const pageFolder = fileURLToPath(new URL(/* @vite-ignore */ '../page', import.meta.url));
  if (!existsSync(pageFolder)) throw new InputError('The page has not been built. Run npm run build.');
  const server = createServer(servePage(pageFolder));
  if (port !== undefined) await listen(server, parsePort(port));
  else await listen(server, USUAL_PORT).catch(() => listen(server, ANY_FREE_PORT));
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  if (!staysShut) openBrowser(url);
  return { text: `Ringscope is at ${url}` };
}
