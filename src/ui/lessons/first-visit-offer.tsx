export function FirstVisitOffer(): null {
  return null;
}
