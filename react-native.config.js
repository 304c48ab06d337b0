'use strict';

// The React Native CLI loads this on every call, autolinking included, and skips the package if it
// throws. So it prints nothing, and the addon loads only when a command runs.

module.exports = require('./js/cli/react-native-plugin');
