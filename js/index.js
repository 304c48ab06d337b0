'use strict';

exports.compareSchemas = require('./compare-schemas').compareSchemas;
