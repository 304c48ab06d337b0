import type {CheckOptions} from './app';
import type {RuleId} from './rules';

export type Platform = 'ios' | 'android' | 'macos' | 'windows';

export type Level = 'error' | 'unverified' | 'warning' | 'note';

export type Verdict = 'compatible' | 'unverified' | 'incompatible';

/** The mildest level that fails a run. */
export type FailOn = Exclude<Level, 'note'> | 'needs-build';

export interface Finding {
  rule: RuleId;
  level: Level;
  /** The module's or the component's name. */
  spec: string;
  /** Such as `Analytics.log(options).retries`. */
  path: string;
  /** What will happen on the device. */
  message: string;
  /** What to change. */
  help: string;
  /** The type at `path`, for reading. Null where that side has none. */
  jsType: string | null;
  nativeType: string | null;
  platforms: Platform[];
  /** The js side's spec file, where it is known. */
  file?: string;
  line?: number;
  /** From `check`. */
  package?: {
    name: string;
    jsVersion: string | null;
    /** One for each version that the affected builds have. */
    nativeVersions: string[];
  };
  /** From `check`: the names of the builds that it affects. */
  builds?: string[];
  /** What has to be reviewed, for an unverified finding from `check`. */
  hashes?: Hashes;
  /** The members, words and files behind it, a line for each. */
  evidence?: string[];
  /** From `check`: whether the app's JS gets to it. Absent where that makes no difference. */
  reach?: Reach;
}

export interface Reach {
  /** `guarded` makes a finding a warning at worst, and `unreached` a note. */
  status: 'reached' | 'guarded' | 'unreached' | 'unknown';
  /** From the app's own file to the native member. */
  chain: ReachStep[];
  /** The guard, or where the analysis gave up. */
  cause?: ReachStep;
}

export interface ReachStep {
  file: string;
  line: number | null;
  text: string;
}

export interface Hashes {
  js: string;
  native: string;
}

/** Covers the findings that match every key that it has. */
export interface Waiver {
  /** Required for a finding that stops the app from starting. */
  rule?: RuleId;
  package?: string;
  /** Covers this path and everything under it. `*` stands for any text. */
  path?: string;
  platform?: Platform;
  /** The builds that it holds for, by label or by their names in the report. */
  builds?: readonly string[];
  /** A finding that has hashes is covered only by a waiver with the same ones. */
  hashes?: Hashes;
  /** Required in the config file. */
  reason?: string;
}

export interface UnusedWaiver extends Waiver {
  /**
   * Absent where it matches no finding. `not-needed`: the app guards, or does not reach, all that
   * it covers. `needs-rule`: it has no `rule`, and the finding stops the app from starting.
   */
  cause?: 'not-needed' | 'needs-rule';
}

export interface CompareOptions {
  /** Both iOS and Android by default. */
  platform?: Platform | undefined;
  rules?: {readonly [rule in RuleId]?: Level | 'off'} | undefined;
  ignore?: readonly Waiver[] | undefined;
}

export type Counts = Record<Level | 'waived', number>;

/** What an update service knows a binary by. A key that is absent is not known. */
export interface Release {
  appId?: string;
  appVersion?: string;
  buildNumber?: string;
  channel?: string;
  /** Resolved: never a policy. */
  runtimeVersion?: string;
}

/** Marks a snapshot that was made from a commit, and not where the binary was built. */
export interface Reconstructed {
  commit: string;
  unknown?: UnknownInput[];
  /** With `againstRef`, where the ref has commits that the branch being checked lacks. */
  behind?: {commits: number; mergeBase: string};
}

/** What the commit refers to, and git could not give. */
export interface UnknownInput {
  /** From the app's folder. */
  path: string;
  kind: 'submodule' | 'lfs-file' | 'untracked-package';
}

/** hot-updater and CodePush deliver by the first, and expo-updates by the second. */
export type VersionKind = 'app-version' | 'runtime-version';

/** Builds that an update service cannot tell apart. */
export interface BuildGroup {
  by: VersionKind;
  platform: Platform;
  appId: string | null;
  channel: string | null;
  version: string;
  /** The worst of its builds'. */
  verdict: Verdict;
  builds: string[];
  /** The builds that fail. The group passes if there is none. */
  blockedBy: string[];
}

export interface BuildVerdict {
  /** Unique in one report: the label, or else the file's name. */
  name: string;
  /** The snapshot, or the ref where there is no stored file. */
  file: string;
  label: string | null;
  platform: Platform;
  reactNative: string;
  release?: Release;
  reconstructed?: Reconstructed;
  /** Its snapshot is of a format that has no permissions or other configuration. */
  configNotRecorded?: true;
  /** Its snapshot is a stand-in that `init` took, and of no real binary. */
  provisional?: true;
  /** The libraries in it that ask for updates. */
  updateClients?: ('code-push' | 'expo-updates' | 'hot-updater')[];
  verdict: Verdict;
  /** Whether a new build would differ from it in what it does. */
  needsBuild: boolean;
  /** The native changes that are not in it, by package, file or setting. */
  pendingChanges?: string[];
  /** Whether `failOn` was reached for it. */
  failed: boolean;
  counts: Counts;
}

/** What `--format json` prints. */
export interface Report {
  reportVersion: 1;
  verdict: Verdict;
  /** Why a run failed although its verdict is compatible. */
  failedOn?: 'warning' | 'needs-build' | 'native-edit';
  /** Whether `failOn` was reached. */
  failed: boolean;
  counts: Counts;
  /** From `check`. */
  builds?: BuildVerdict[];
  /** From `check`, where a build has a recorded version. */
  groups?: BuildGroup[];
  /** The unnamed snapshots of `init` that were not checked, because real builds are recorded. */
  setAside?: string[];
  findings: Finding[];
  waived: (Finding & {reason: string | null})[];
  unusedWaivers: UnusedWaiver[];
  /** The waivers in use that still have the placeholder for a reason, if there are any. */
  unexplainedWaivers?: Waiver[];
  /** An entry to paste into `ignore` for each finding that has hashes. */
  suggestedWaivers: Waiver[];
}

export type Format = 'text' | 'json' | 'github' | 'markdown';

export interface FormatOptions {
  format?: Format | undefined;
  /** List notes, waived and folded findings, changed files and waivers too. */
  verbose?: boolean | undefined;
  color?: boolean | undefined;
  /** The `root` that the report was made with, for the paths of GitHub's annotations. */
  root?: string | undefined;
  /** What `check` was called with, so that the commands in the report see the same builds. */
  checkOptions?: CheckOptions | undefined;
}
