import type {CheckOptions, Platform} from '../index';

/** Paths are relative to the app's folder: Metro's `projectRoot`, unless `root` is given. */
export interface MetroOptions extends Pick<
  CheckOptions,
  'against' | 'root' | 'config' | 'configJson' | 'failOn' | 'rules' | 'ignore' | 'reach'
> {
  /** In place of `against` for development bundles: the snapshots of the app on this machine. */
  devAgainst?: string | readonly string[] | undefined;
  /** The platforms to check. iOS and Android by default. */
  platforms?: readonly Platform[] | undefined;
  /** List notes and waived findings too. */
  verbose?: boolean | undefined;
}

/**
 * Adds the check to a Metro config: an object, a promise of one, or a function that returns either.
 * A release bundle that fails it is not written. The dev server prints a warning.
 */
export function withCompatCheck<Config extends object>(
  config: Config,
  options?: MetroOptions,
): Config;
