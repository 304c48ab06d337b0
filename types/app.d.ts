import type {CompareOptions, FailOn, Platform, Report, BuildVerdict} from './findings';

/** Paths are relative to the current folder. */
export interface AppOptions {
  /** The app's folder. The current one by default. */
  root?: string | undefined;
  /** In place of the app's rn-compat-check.config.json. */
  config?: string | undefined;
  /** The output of `react-native config`, in place of our own search for libraries. */
  configJson?: string | undefined;
  platform?: Platform | undefined;
  /** Called from time to time during long work. */
  onProgress?: ((activity: string) => void) | undefined;
}

export interface SnapshotOptions extends AppOptions {
  /** A `.json` file, or a folder. The app's `native-builds` by default. */
  out?: string | undefined;
  /** The build's name, such as its version. */
  label?: string | undefined;
  /** Overwrite a different snapshot of a named build. */
  force?: boolean | undefined;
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
}

export interface CheckOptions extends AppOptions, CompareOptions {
  /** Snapshot files and folders. The app's `native-builds` by default. */
  against?: string | readonly string[] | undefined;
  /** A compiled bundle, whose Hermes bytecode version is checked too. */
  bundle?: string | undefined;
  /** The files that the app's bundle starts from, in place of the usual ones. */
  entry?: string | readonly string[] | undefined;
  /** With `false` the app's JS is not read, and every finding counts as reached. */
  reach?: boolean | undefined;
  failOn?: FailOn | undefined;
}

export interface CheckReport extends Report {
  builds: BuildVerdict[];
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
}

export interface AuditReport extends Report {
  audit: {app: AppRuntime[]; packages: AuditedPackage[]};
}
