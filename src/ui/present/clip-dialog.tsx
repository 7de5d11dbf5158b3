export function ClipDialog(): null {
  return null;
}
