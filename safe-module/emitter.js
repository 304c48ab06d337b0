'use strict';

/** @typedef {(...args: unknown[]) => unknown} Listener */

/** Stands in for `NativeEventEmitter` where there is no React Native. */
function createEmitter() {
  /** @type {{event: string, listener: Listener}[]} */
  let subscriptions = [];
  /** @type {(event: string) => typeof subscriptions} */
  const subscribedTo = event => subscriptions.filter(subscription => subscription.event === event);

  return {
    /** @type {(event: string, listener: Listener, context?: unknown) => {remove(): void}} */
    addListener(event, listener, context) {
      const subscription = {event, listener: listener.bind(context)};
      subscriptions.push(subscription);
      return {
        remove: () => void (subscriptions = subscriptions.filter(other => other !== subscription)),
      };
    },
    /** @type {(event: string, ...args: unknown[]) => void} */
    emit: (event, ...args) => subscribedTo(event).forEach(({listener}) => listener(...args)),
    /** @type {(event: string) => number} */
    listenerCount: event => subscribedTo(event).length,
    /** @type {(event?: string) => void} */
    removeAllListeners(event) {
      subscriptions = subscriptions.filter(
        subscription => event !== undefined && subscription.event !== event,
      );
    },
  };
}

module.exports = {createEmitter};
