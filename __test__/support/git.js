'use strict';

const {succeed} = require('./process');

const IDENTITY = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];

const git = (cwd, ...args) =>
  succeed('git', [...IDENTITY.flatMap(setting => ['-c', setting]), ...args], {cwd}).trim();

/** Commits all that is there, in a new repository if need be, and tags it. */
function commit(cwd, tag) {
  git(cwd, 'init', '--quiet');
  git(cwd, 'add', '--all');
  git(cwd, 'commit', '--quiet', '--allow-empty', '--message', tag);
  git(cwd, 'update-ref', `refs/tags/${tag}`, 'HEAD');
  return cwd;
}

module.exports = {commit, git};
