/** "Initech, Ltd." and "initech ltd" are one name. */
export function comparableName(name: string): string {
  const folded = name.normalize("NFKC").toLowerCase();
  return folded.replace(/[\s.,'’"()\p{Pd}\p{Cf}]/gu, "") || folded;
}
