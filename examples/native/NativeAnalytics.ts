import {TurboModuleRegistry, type TurboModule} from 'react-native';

export interface Spec extends TurboModule {
  log(event: string, options: {retries: number}): void;
}

export default TurboModuleRegistry.getEnforcing<Spec>('Analytics');
