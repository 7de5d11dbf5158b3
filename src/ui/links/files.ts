export async function openAnyFile(file: File): Promise<void> {
  (await import('../open/open-file')).openFile(file);
}
