import type {
  BuildVerdict,
  CompareOptions,
  FailOn,
  Finding,
  Platform,
  Reconstructed,
  Release,
  Report,
  VersionKind,
  Waiver,
} from './findings';
import type {RuleId} from './rules';

/** Paths are relative to the current folder. */
export interface AppOptions {
  /** The app's folder. The current one by default. */
  root?: string | undefined;
  /** In place of the app's rn-compat-check.config.json. */
  config?: string | undefined;
  /** The output of `react-native config`, in place of our own search for libraries. */
  configJson?: string | undefined;
  platform?: Platform | undefined;
  /** The build profile of `eas.json` that the binaries are of. By default all that differ count. */
  profile?: string | undefined;
  /** Called from time to time during long work. */
  onProgress?: ((activity: string) => void) | undefined;
  /** Called with what a user should be told at once, such as that an install is about to start. */
  onNotice?: ((notice: string) => void) | undefined;
}

export interface SnapshotOptions extends AppOptions {
  /** A `.json` file, or a folder. The app's `native-builds` by default. */
  out?: string | undefined;
  /** The build's name, such as its version. The ref by default. */
  label?: string | undefined;
  /** Overwrite a different snapshot of a named build. */
  force?: boolean | undefined;
  /** Record the app as it was at this tag, branch or commit. */
  ref?: string | undefined;
  /** The files that the app's bundle starts from, in place of the usual ones. */
  entry?: string | readonly string[] | undefined;

  // Each is recorded in place of what the project says.
  appId?: string | undefined;
  appVersion?: string | undefined;
  buildNumber?: string | number | undefined;
  channel?: string | undefined;
  runtimeVersion?: string | undefined;
}

export interface TakenSnapshot {
  platform: Platform;
  file: string;
  label: string | null;
  /** False if the file already held this snapshot. */
  changed: boolean;
  /** The names of the app and of the linked packages. */
  packages: string[];
  /** The number of spec files. */
  specs: number;
  /** Dependencies in package.json that are not installed. */
  notInstalled: string[];
  release: Release;
  reconstructed?: Reconstructed;
  /** What could not be recorded, in words. */
  warnings: string[];
}

export type InitOptions = Pick<
  SnapshotOptions,
  'root' | 'platform' | 'profile' | 'label' | 'ref' | 'onProgress' | 'onNotice'
>;

export interface InitResult {
  /** `changed` is false if the file was there already. */
  config: {file: string; changed: boolean};
  /** One for each platform that had none. */
  snapshots: TakenSnapshot[];
}

export interface CheckOptions extends AppOptions, CompareOptions {
  /** Snapshot files and folders. The app's `native-builds` by default. */
  against?: string | readonly string[] | undefined;
  /** Tags, branches or commits. Stored snapshots then count only if `against` is given too. */
  againstRef?: string | readonly string[] | undefined;
  /** A bundle, whose Hermes bytecode version is checked. Its source map gives the graph. */
  bundle?: string | undefined;
  /** The files that the app's bundle starts from, in place of the usual ones. */
  entry?: string | readonly string[] | undefined;
  /** With `false` the app's JS is not read, and every finding counts as reached. */
  reach?: boolean | undefined;
  failOn?: FailOn | undefined;
}

export interface CheckReport extends Report {
  /** Whether a new build would differ in what it does from one of the builds. */
  needsBuild: boolean;
  builds: BuildVerdict[];
}

export interface TargetsOptions extends CheckOptions {
  by: VersionKind;
  /** Leave out the builds that are known to be of another app. */
  appId?: string | undefined;
  /** Leave out the builds that are known to be on another channel. */
  channel?: string | undefined;
}

export interface Targets {
  by: VersionKind;
  /** Those whose builds all pass. Publish nothing if it is empty. */
  versions: string[];
  /** By app version, the range that has exactly those, such as `1.5.2 || 1.6.0`. Else null. */
  range: string | null;
  /** `version` is null for a build that has no usable one. */
  leftOut: {version: string | null; builds: string[]; reason: string}[];
  /** What to know before publishing to the versions. */
  cautions: string[];
  report: CheckReport;
}

/** A finding is chosen if it matches each of `package`, `rule` and `path` that is given. */
export interface WaiveOptions extends Omit<CheckOptions, 'rules' | 'ignore'> {
  /** On its own, it chooses no error. */
  package?: string | readonly string[] | undefined;
  /** The only way to choose a finding that stops the app from starting. */
  rule?: RuleId | readonly RuleId[] | undefined;
  path?: string | readonly string[] | undefined;
  /** Choose all that is unverified, and no error. */
  all?: boolean | undefined;
  /** Why the chosen findings are safe. */
  reason?: string | undefined;
  removeUnused?: boolean | undefined;
  /** Write nothing. */
  dryRun?: boolean | undefined;
}

export interface WaiveResult {
  /** The config file. */
  file: string;
  added: Waiver[];
  removed: Waiver[];
  /** The findings that still block. */
  remaining: Finding[];
}

export interface CompareFilesOptions
  extends CompareOptions, Pick<AppOptions, 'config' | 'onProgress'> {
  /** Each is a schema, a spec file, a folder of specs or a package's folder. */
  js: string;
  native: string;
  failOn?: FailOn | undefined;
}

export interface AuditOptions extends AppOptions, CompareOptions {
  failOn?: FailOn | undefined;
}

export interface AppRuntime {
  platform: Platform;
  architecture: 'new' | 'legacy';
  architectureEvidence: string;
  engine: 'hermes' | 'jsc';
  engineEvidence: string;
}

/** A package that differs between platforms has one of these for each. */
export interface AuditedPackage {
  name: string;
  version: string | null;
  platforms: Platform[];
  kinds: ('turbo-module' | 'fabric' | 'expo-module' | 'nitro' | 'jsi' | 'legacy-bridge')[];
  /** `unsupported` is declared, and `legacy` is inferred. */
  newArchitecture: 'supported' | 'unsupported' | 'legacy';
  /** Whether that comes from its `reactNativeManifest`. */
  declared: boolean;
  evidence: string;
  /** How much of its boundary its specs describe. */
  coverage: 'full' | 'partial' | 'none';
  specs: number;
  /** What its specs do not describe. */
  boundaries: ('expo-modules' | 'nitro' | 'jsi' | 'no-spec' | 'bridge-methods' | 'string-events')[];
  /** How much of it was read, from its specs and its native sources together. */
  read: {
    modules: number;
    views: number;
    classes: number;
    members: number;
    unread: {file: string; line: number; form: string}[];
    /** Prebuilt libraries, of which nothing can be read. */
    prebuilt: number;
  };
}

export interface AuditReport extends Report {
  audit: {
    app: AppRuntime[];
    packages: AuditedPackage[];
    /** The app's own native code, where it has any. */
    own: AuditedPackage[];
  };
}
