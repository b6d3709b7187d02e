export function holdingPath(id: number): string {
  return `/transferred/${id}`;
}
