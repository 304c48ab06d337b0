'use strict';

// Run inside an app. Starts Metro on 127.0.0.1 with a hot-reloading client, makes edits, and prints
// what the check said after each as JSON.

const {once} = require('node:events');
const {readFileSync, writeFileSync} = require('node:fs');
const {createRequire} = require('node:module');
const {resolve} = require('node:path');

const fromApp = createRequire(resolve('index.js'));
const SPEC = 'specs/NativeMine.ts';

async function main() {
  const said = [];
  console.warn = text => void (String(text).startsWith('rn-compat-check') && said.push(text));
  const Metro = fromApp('metro');
  const config = await Metro.loadConfig({port: 0, maxWorkers: 1});
  const started = await Metro.runServer({...config, reporter: {update() {}}}, {host: '127.0.0.1'});
  const server = started.httpServer ?? started;
  if (!server.listening) await once(server, 'listening');
  const origin = `127.0.0.1:${server.address().port}`;
  const url = dev => `http://${origin}/index.bundle?platform=ios&dev=${dev}&minify=false`;

  const steps = {};
  const note = (name, status) => (steps[name] = {status, said: said.splice(0)});
  note('first load', (await fetch(url(true))).status);

  const socket = new (fromApp('ws'))(`ws://${origin}/hot`);
  const received = test =>
    new Promise(done =>
      socket.on('message', data =>
        (message => test(message) && done(message.type))(JSON.parse(data)),
      ),
    );
  await once(socket, 'open');
  socket.send(JSON.stringify({type: 'register-entrypoints', entryPoints: [url(true)]}));
  await received(({type}) => type === 'bundle-registered');

  async function edit(name, file, text) {
    const updated = received(
      ({type, body}) => type === 'error' || (type === 'update' && body.modified.length > 0),
    );
    writeFileSync(file, text);
    note(name, await updated);
  }
  const original = readFileSync(SPEC, 'utf8');
  await edit('a method is added', SPEC, original.replace('f(): void', 'f(): void; g(): void'));
  await edit('another file changes', 'index.js', `${readFileSync('index.js')}\nconsole.log(2);`);
  note('reload', (await fetch(url(true))).status);
  note('without dev', (await fetch(url(false))).status);
  await edit('the method changes', SPEC, original.replace('f(): void', 'f(): void; h(): void'));
  await edit('the edit is undone', SPEC, original);
  process.stdout.write(`\n${JSON.stringify(steps)}`, () => process.exit(0));
}

setTimeout(() => process.exit(3), 300_000);
main();
