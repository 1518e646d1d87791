// openssl, ssh-keygen and gpg make keys and certificates, and say what a hover must say of them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folderWith, outputOf, run } from '../support/cli.js';
import { provenAt, shown } from '../support/tokens.js';

function workshop() {
  const cwd = folderWith({});
  const sh = (line) => outputOf('sh', ['-c', line], { cwd }).trim();
  return { cwd, sh, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

const inside = (text, offset = text.length >> 1) => `${text.slice(0, offset)}‸${text.slice(offset)}`;
const fieldsOf = async (text) => (await provenAt(inside(text))).fields;

const WRAPPINGS = {
  'as it is': (pem) => pem,
  'indented, with CRLF': (pem) => `ca: |\r\n${pem.replace(/.*\n/g, (line) => `    ${line.trim()}\r\n`)}`,
  'in JSON': (pem) => JSON.stringify({ pem }).replaceAll('/', '\\/'),
  'in joined strings': (pem) => `s = ${pem.replace(/(.*)\n/g, '"$1\\n" +\n  ')}"";`,
  'in a comment': (pem) => pem.replace(/^(?=.)/gm, '// '),
  'on one line': (pem) => `CERT=${pem.replaceAll('\n', ' ')}`,
  'in base64': (pem) => `caBundle: ${Buffer.from(pem).toString('base64')}`,
};

describe.each([
  ['rsa:2048', 'RSA 2048'],
  ['ec -pkeyopt ec_paramgen_curve:P-384', 'EC P-384'],
  ['ed25519', 'Ed25519'],
])("OpenSSL's %s", (newKey, keyType) => {
  const NEW = `openssl req -newkey ${newKey} -nodes -keyout key -subj '/O=Acme/CN=lab.example.test' -addext 'subjectAltName=DNS:a.example.test,IP:127.0.0.1'`;
  const common = { subject: 'O=Acme, CN=lab.example.test', names: ['a.example.test', '127.0.0.1'], keyType };

  test('certificate is read from anywhere in it', async () => {
    const { sh, read } = workshop();
    sh(`${NEW} -x509 -days 12 -out cert`);
    const field = (options) => sh(`openssl x509 -in cert -noout ${options}`).split('=')[1];
    const expected = {
      ...common,
      sha256: field('-fingerprint -sha256'),
      sha1: field('-fingerprint -sha1'),
      notAfter: field('-enddate -dateopt iso_8601').replace(' ', 'T'),
    };
    for (const [name, wrap] of Object.entries(WRAPPINGS)) {
      const text = wrap(read('cert'));
      for (let offset = 14; offset < text.length - 14; offset += 37) {
        const { fields } = await provenAt(inside(text, offset));
        expect(fields.inside?.fields ?? fields, `${name} at ${offset}`).toMatchObject(expected);
      }
    }
  });

  test('request is read', async () => expect(await fieldsOf(workshop().sh(NEW))).toMatchObject(common));

  test('private key is matched with its own certificate, and not shown', async () => {
    const { sh, read } = workshop();
    const other = sh(`${NEW} -x509`);
    sh(`${NEW} -x509 -out cert`);
    const pin = sh('openssl pkey -in key -pubout -outform der | openssl dgst -sha256 -binary | base64');
    const before = `${inside(read('key'))}${other}\n`;
    const reading = await provenAt(before + read('cert'));
    const matches = { kind: 'certificate', line: before.split('\n').length };
    expect(reading.fields).toMatchObject({ keyType, pin, protected: false, matches });
    expect(shown(reading)).not.toContain(read('key').split('\n')[1].slice(-20));
    expect((await provenAt(before)).fields.matches).toBeUndefined();

    const [key, cert] = [sh('base64 -w0 key'), sh('base64 -w0 cert')];
    const secret = await provenAt(`kind: Secret\ndata:\n  tls.crt: ${cert}\n  tls.key: ${inside(key)}\n`);
    expect(shown(secret)).toContain('Matches the certificate on line 3');
    expect(await fieldsOf(sh('openssl pkey -in key -aes256 -passout pass:tulip'))).toMatchObject({
      protected: true,
    });
  });
});

test.each([
  ['rsa -b 3072', 'RSA 3072'],
  ['ecdsa -b 521', 'EC P-521'],
  ['ecdsa -b 256', 'EC P-256'],
  ['ed25519', 'Ed25519'],
])("each form of ssh-keygen's %s has its fingerprint", async (type, keyType) => {
  const { sh, read } = workshop();
  sh(
    `ssh-keygen -q -t ${type} -N tulip -C '' -f key && ssh-keygen -q -s key -P tulip -I deploy -n root,web key.pub`,
  );
  const expected = { keyType, sshFingerprint: sh('ssh-keygen -l -f key.pub').split(' ')[1] };
  const toJwk =
    'import sys; from jwcrypto.jwk import JWK; from cryptography.hazmat.primitives.serialization import load_ssh_public_key as load; ' +
    'key = JWK.from_pyca(load(sys.stdin.buffer.read())); print(key.export_public(), key.export_to_pem().decode(), sep="|")';
  const [jwk, pem] = outputOf('/usr/bin/python3', ['-c', toJwk], { input: read('key.pub') }).split('|');
  for (const form of [read('key.pub'), jwk, pem, sh('ssh-keygen -e -f key.pub')])
    expect(await fieldsOf(form), form).toMatchObject(expected);
  expect(await fieldsOf(read('key-cert.pub'))).toMatchObject({
    ...expected,
    id: 'deploy',
    principals: ['root', 'web'],
  });
  expect((await provenAt(read('key.pub') + inside(read('key')))).fields).toMatchObject({
    ...expected,
    protected: true,
    matches: { kind: 'SSH public key', line: 1 },
  });
});

test("a PGP key has gpg's fingerprint", async () => {
  const { sh, cwd } = workshop();
  onTestFinished(() => void run('gpgconf', ['--homedir', cwd, '--kill', 'all']));
  const gpg = (words) => sh(`gpg --homedir "$PWD" --batch --passphrase '' ${words}`);
  gpg("--quick-gen-key 'Acme <releases@example.test>' rsa2048");
  const [, fingerprint] = /^fpr:+(\w+)/m.exec(gpg('--with-colons --list-keys'));
  expect(await fieldsOf(gpg('--armor --export'))).toMatchObject({
    fingerprint,
    userId: 'Acme <releases@example.test>',
  });
});
