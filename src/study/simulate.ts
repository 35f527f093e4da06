import type { Report } from "../analysis/result.js";
import type { Plan } from "../circuit/plan.js";
import { collectWarnings, inMemory, rehearse, streamed, type Warnings } from "./gather.js";
import { findingsOf, measuresOf, type Progress, perform, planOf, printoutOf } from "./job.js";
import { jobOf, type Study, varies } from "./study.js";

/** With fewer meshed devices, a second thread is not worth its start. */
const WORTH_SHARING = 16;

/** Runs a study on this thread, and holds it all in memory. */
export function simulateStudy(whole: Study, warnings: Warnings, progress: Progress): Report {
  if (!varies(whole)) return simulateAlone(whole, planOf(jobOf(whole, 0), warnings.warn), warnings, progress);
  const { types, study } = rehearse(whole, warnings);
  const outcomes = Array.from({ length: study.runs }, (_, index) => perform(jobOf(study, index), progress));
  collectWarnings(outcomes, warnings);
  return inMemory(streamed(study.deck.title, types, outcomes, warnings.all));
}

/** As `simulateStudy`, for a study of one run. A transient of many devices gets a second thread, if `jobs` allows. */
export async function simulateShared(
  study: Study,
  warnings: Warnings,
  progress: Progress,
  jobs?: number,
): Promise<Report> {
  const job = jobOf(study, 0);
  const plan = planOf(job, warnings.warn);
  const devices = plan.circuit.elements.filter(({ meshed }) => meshed).length;
  const pays = devices >= (jobs ? 2 : WORTH_SHARING) && plan.requests.some(({ type }) => type === "tran");
  const shares = pays && (jobs ? jobs > 1 : await hasSpareCore());
  const shared = shares ? (await import("./crew/crew.js")).shareDevices(job, plan.circuit) : undefined;
  return simulateAlone(study, plan, warnings, progress, shared);
}

/** Two threads that take turns on one core are slower than one. */
async function hasSpareCore(): Promise<boolean> {
  const { availableParallelism, loadavg } = await import("node:os");
  return availableParallelism() > Math.max(1, loadavg()[0]);
}

function simulateAlone(
  { deck, keep }: Study,
  plan: Plan,
  warnings: Warnings,
  progress: Progress,
  shared?: Plan["circuit"],
): Report {
  const { warn } = warnings;
  const findings = findingsOf(plan, keep, warn, progress, shared);
  const printouts = findings.map((finding) => printoutOf(keep.vectors ? finding : measuresOf(finding), warn));
  const analyses = printouts.map(({ analysis }) => analysis);
  return { result: { title: deck.title, analyses, warnings: warnings.all }, printouts };
}
