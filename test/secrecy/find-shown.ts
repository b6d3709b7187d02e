/** The paths among these whose reply matches `secrets`, or is a server's error. */
export async function findShown(visitor, paths, secrets) {
  const shown = [];
  for (const path of paths) {
    const { status, html } = await visitor.open(path);
    if (status >= 500 || secrets.test(html)) shown.push(path);
  }
  return shown;
}
