/** Words that nothing but a story can have put into a reply, and who may be shown which. */
export class Secrets {
  /** Each marker with what it stands for, and the project whose privacy it depends on, if any. */
  kept = new Map();
  count = 0;

  /** A new word. It is secret if `project` is private, and always if there is none. */
  make(kind, project = null) {
    const marker = `zq${kind}${++this.count}x`;
    if (!project || project.isPrivate) this.kept.set(marker, project);
    return marker;
  }

  /** Whatever a project was called or said becomes public with it, history included. */
  disclose(project) {
    for (const [marker, of] of this.kept) if (of === project) this.kept.delete(marker);
  }

  /** The secrets in a reply, but for those that the request itself named. */
  foundIn(reply, request = "") {
    const markers = new Set(reply.toLowerCase().match(/zq[a-z]+\d+x/g));
    return [...markers].filter((marker) => this.kept.has(marker) && !request.includes(marker));
  }
}
