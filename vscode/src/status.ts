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
  /** Stuck on a run that the program may make, and among `unknown`. An older server does not send it. */
  stalls?: number;
  /** The lesser classes among `nonterminating`. An older server does not send them. */
  runaways?: number;
  intended?: number;
}

export interface Summary {
  text: string;
  tooltip: string;
  /** What a click runs. */
  command: string;
}

/** Words a status for the status bar. A file without loops has nothing to say. */
export function summarise(status: Status): Summary | undefined {
  if (status.errors > 0) {
    return { text: "$(circle-slash) Loops not checked", tooltip: "Lariat: fix the errors in this file first", command: "lariat.checkFile" };
  }
  if (status.loops === 0 && !status.inactive) {
    return undefined;
  }
  const counts: [number, string][] = [
    [status.terminating, "terminating"],
    [status.conditional ?? 0, "conditional"],
    [status.nonterminating, "nonterminating"],
    [status.stalls ?? 0, "stalling"],
    [unproved(status), "not proved"],
    [status.ignored, "ignored"],
    [status.inactive ?? 0, "inactive"],
    [status.pending, "being proved"],
    [status.stale, "waiting for a save"],
  ];
  const parts = counts.filter(([count]) => count > 0).map(([count, what]) => `${count} ${what}`);
  const command = status.stale > 0 ? "lariat.checkFile" : "lariat.listLoops";
  return { text: `$(${icon(status)}) ${headline(status)}`, tooltip: `Lariat: ${parts.join(", ")}`, command };
}

function unproved({ unknown, conditional = 0, stalls = 0 }: Status): number {
  return unknown - conditional - stalls;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Gives no share, which would read as if the other loops never ended. */
function headline(status: Status): string {
  const { loops, ignored, terminating, nonterminating, pending, stale, inactive = 0, conditional = 0, stalls = 0 } = status;
  if (loops === ignored) {
    return ignored > 0 ? `${counted(ignored, "loop")} ignored` : `${counted(inactive, "loop")} inactive`;
  }
  const { runaways = 0, intended = 0 } = status;
  const hangs = nonterminating - runaways - intended;
  const parts: [number, string][] = [
    [hangs, counted(hangs, "hang")],
    [runaways, counted(runaways, "runaway")],
    [stalls, counted(stalls, "stall")],
    [terminating, `${terminating} proved`],
    [conditional, `${conditional} conditional`],
    [intended, `${intended} endless on purpose`],
    [unproved(status), `${unproved(status)} undecided`],
    [pending, `checking ${pending}`],
    [stale, `save to check ${stale}`],
  ];
  return `Loops: ${parts.flatMap(([count, text]) => (count > 0 ? [text] : [])).join(", ")}`;
}

function icon(status: Status): string {
  if (status.pending > 0) {
    return "sync~spin";
  }
  if (status.stale > 0) {
    return "edit";
  }
  if (status.nonterminating > (status.intended ?? 0) || status.stalls) {
    return "warning";
  }
  return status.unknown > 0 ? "info" : "check";
}
