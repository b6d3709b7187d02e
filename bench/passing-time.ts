/** One statement that makes all that the sweep, comments and the queue go by so much older. */
export function passingOf(seconds: number): string {
  const span = `interval '${seconds} seconds'`;
  const back = (...columns: string[]): string =>
    columns.map((column) => `${column} = ${column} - ${span}`).join();
  return `do $$ begin
    update instance_settings set ${back("log_read_at")};
    update installation_sweeps set ${back("searched_until", "rotated_at")};
    update installations set ${back("synced_at")};
    update repositories set ${back("compared_at")};
    update pull_requests set ${back("opened_at", "comment_due_at")};
    update comment_paces set ${back("paused_until")},
      posted_at = array(select at - ${span} from unnest(posted_at) at);
    update graphile_worker._private_jobs set ${back("run_at")} where run_at > now();
  end $$`;
}
