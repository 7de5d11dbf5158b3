import { ChunkFlag, RecordView } from '../../../buffers/perfetto/central/central-buffer';
import { PageState } from '../../../buffers/perfetto/shared-memory';

/** The flags of a chunk that still has this fragment, going by the model's own bytes. Undefined if none has. */
function flagsOfCopy(service, writer, chunkId, fragmentIndex) {
  const { memory, id, sequence, config } = service.writers[writer];
  for (let page = 0; page < memory.pageCount; page++) {
    const isIt = memory.writerIdOf(page) === id && memory.chunkIdOf(page) === chunkId;
    if (isIt && memory.stateOf(page) !== PageState.FREE) return memory.flagsOf(page);
  }
  const buffer = service.buffers[config.buffer];
  const view = new RecordView();
  const offset = buffer.findChunk(sequence, chunkId);
  if (offset < 0 || !buffer.readRecord(offset, view)) return undefined;
  return view.taken <= fragmentIndex && fragmentIndex < view.count ? view.flags : undefined;
}

function isWhole({ service, chunks }, writer, record, isBeingWritten) {
  const pieces = chunks.chunksOfRecord(writer, record);
  if (pieces.length === 0) return isBeingWritten;
  return pieces.every(({ chunkId, records }, place) => {
    const index = records.indexOf(record);
    const flags = flagsOfCopy(service, writer, chunkId, index);
    if (flags === undefined || chunkId !== pieces[0].chunkId + place) return false;
    const lacksStart = place === 0 && index === 0 && (flags & ChunkFlag.FROM_PREV) !== 0;
    const lacksEnd = place === pieces.length - 1 && index === records.length - 1 && (flags & ChunkFlag.TO_NEXT) !== 0;
    return !lacksStart && !lacksEnd;
  });
}

/** Records that the ledger still holds although a piece of them exists nowhere: it would be losing them late. */
export function phantomRecords({ adapter, ledger }) {
  return adapter.threads.flatMap((thread, writer) => {
    const numbers = Array.from({ length: ledger.producedByWriter[writer] }, (_, index) => index + 1);
    const held = numbers.filter((number) => ledger.fateOf(writer, number) === 'inBuffer');
    return held
      .slice(0, held.length - thread.backlog.length)
      .filter((number) => !isWhole(adapter, writer, number, number === thread.record.number))
      .map((number) => ({ writer, number }));
  });
}
