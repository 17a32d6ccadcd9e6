/** The server's `lariat/status` notification: counts of one document's loops. */
export interface Status {
  uri: string;
  version: number;
  loops: number;
  terminating: number;
  nonterminating: number;
  unknown: number;
  ignored: number;
  /** Being proved. */
  pending: number;
  /** Waiting for a save. */
  stale: number;
  errors: number;
  /** Left out by the build, and not among `loops`. An older server does not send it. */
  inactive?: number;
  /** Proved under conditions, and among `unknown`. An older server does not send it. */
  conditional?: number;
}

export interface Summary {
  text: string;
  tooltip: string;
}

/** Words a status for the status bar. A file without loops has nothing to say. */
export function summarise(status: Status): Summary | undefined {
  if (status.errors > 0) {
    return { text: "$(circle-slash) Loops not checked", tooltip: "Lariat: fix the errors in this file first" };
  }
  if (status.loops === 0 && !status.inactive) {
    return undefined;
  }
  const counts: [number, string][] = [
    [status.terminating, "terminating"],
    [status.conditional ?? 0, "conditional"],
    [status.nonterminating, "nonterminating"],
    [unproved(status), "not proved"],
    [status.ignored, "ignored"],
    [status.inactive ?? 0, "inactive"],
    [status.pending, "being proved"],
    [status.stale, "waiting for a save"],
  ];
  const parts = counts.filter(([count]) => count > 0).map(([count, what]) => `${count} ${what}`);
  return { text: `$(${icon(status)}) ${headline(status)}`, tooltip: `Lariat: ${parts.join(", ")}` };
}

function unproved({ unknown, conditional = 0 }: Status): number {
  return unknown - conditional;
}

function headline({ loops, ignored, terminating, stale, inactive = 0, conditional = 0 }: Status): string {
  const judged = loops - ignored;
  if (judged === 0) {
    const [count, why] = ignored > 0 ? [ignored, "ignored"] : [inactive, "inactive"];
    return `${count} ${count === 1 ? "loop" : "loops"} ${why}`;
  }
  const parts = [`${terminating} of ${judged} ${judged === 1 ? "loop terminates" : "loops terminate"}`];
  if (conditional > 0) {
    parts.push(`${conditional} conditional`);
  }
  if (stale > 0) {
    parts.push(`save to check ${stale}`);
  }
  return parts.join(", ");
}

function icon(status: Status): string {
  if (status.pending > 0) {
    return "sync~spin";
  }
  if (status.stale > 0) {
    return "edit";
  }
  if (status.nonterminating > 0) {
    return "error";
  }
  if (unproved(status) > 0) {
    return "question";
  }
  return status.conditional ? "info" : "check";
}
