import { newPicture, toPng } from './picture';

/** The page's font as a `data:` URL, for a file to carry. Without it, the file falls back on the system's fonts. */
export async function pageFont(): Promise<string | undefined> {
  try {
    const rule = [...document.styleSheets]
      .flatMap((sheet) => [...sheet.cssRules])
      .find((each) => each instanceof CSSFontFaceRule && each.cssText.includes('Inter Variable'));
    const source = /url\("(.+?)"\)/.exec(rule?.cssText ?? '')?.[1];
    if (source === undefined || source.startsWith('data:')) return source;
    const response = await fetch(new URL(source, rule?.parentStyleSheet?.href ?? location.href));
    const bytes = new Uint8Array(await response.arrayBuffer());
    return `data:font/woff2;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
  } catch {
    return undefined;
  }
}

export async function svgToPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const picture = newPicture(image.width, image.height);
  picture.context.drawImage(image, 0, 0, image.width, image.height);
  return toPng(picture);
}
