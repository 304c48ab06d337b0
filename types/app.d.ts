import type {CompareOptions, FailOn, Platform, Report, BuildVerdict} from './findings';

/** Paths are relative to the current folder. */
export interface AppOptions {
  /** The app's folder. The current one by default. */
  root?: string | undefined;
  /** In place of the app's rn-compat-check.config.json. */
  config?: string | undefined;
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
  failOn?: FailOn | undefined;
}

export interface CheckReport extends Report {
  builds: BuildVerdict[];
}
