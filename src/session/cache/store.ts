// The cache's files: encrypted, authenticated, and bounded in number and size.
import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { PrivateFolder } from '../../host/index.js';

export const LIMITS = { bytes: 256 * 2 ** 20, files: 1000 };

const CIPHER = 'aes-256-gcm';
const BYTES = { secret: 32, nonce: 12, tag: 16 };
const SECRET_FILE = 'secret';
/** Entries, and their temporary files, which a killed process may leave. No other file is removed. */
const ENTRY_FILE = /^[0-9a-f]{32}(-[0-9a-f]{32})?(\.[0-9a-f-]+\.tmp)?$/;

/** Where an entry is stored, and the key that opens it. */
interface Address {
  file: string;
  key: Buffer;
}

/**
 * Stores data under a description, which is any text. Both the file's name and its encryption key
 * are derived from the description, the build and a random secret. Nothing else records the
 * description, so an entry can be read only by someone who already knows it.
 */
export class Store {
  private constructor(
    private readonly folder: PrivateFolder,
    private readonly secret: Buffer,
  ) {}

  /** Absent if the folder cannot be used. Entries of other builds are never found. */
  static open(path: string, build: string): Store | undefined {
    const folder = PrivateFolder.open(path);
    const secret = folder && secretIn(folder);
    return secret && new Store(folder, createHmac('sha256', secret).update(build).digest());
  }

  /** Absent if there is no such entry, or if it is damaged. */
  get(description: string): unknown {
    const address = this.addressOf(description);
    const value = this.read(address);
    if (value !== undefined) this.folder.touch(address.file);
    return value;
  }

  set(description: string, value: unknown): void {
    this.write(this.addressOf(description), value);
  }

  /** Yields the values that were added under a description, the most recent first. */
  *all(description: string): Generator<{ value: unknown; markUsed(): void }> {
    const { file: group, key } = this.addressOf(description);
    for (const file of this.filesOf(group)) {
      const value = this.read({ file, key });
      if (value !== undefined) yield { value, markUsed: () => this.folder.touch(file) };
    }
  }

  /** Adds one of several values under a description, and keeps the most recent `limit` of them. */
  add(description: string, value: unknown, limit: number): void {
    const { file: group, key } = this.addressOf(description);
    const member = this.addressOf(JSON.stringify(value)).file;
    this.write({ file: `${group}-${member}`, key }, value);
    for (const file of this.filesOf(group).slice(limit)) this.folder.remove(file);
  }

  private addressOf(description: string): Address {
    const digest = createHmac('sha512', this.secret).update(description).digest();
    return { file: digest.toString('hex', 0, 16), key: digest.subarray(32) };
  }

  private filesOf(group: string): string[] {
    const isMember = (name: string): boolean => name.startsWith(group) && !name.endsWith('.tmp');
    return this.folder.list(isMember).map(({ name }) => name);
  }

  private read({ file, key }: Address): unknown {
    const sealed = this.folder.read(file);
    try {
      return sealed && deserialize(decrypt(sealed, key));
    } catch {
      return undefined;
    }
  }

  private write({ file, key }: Address, value: unknown): void {
    const plain = serialized(value);
    if (!plain || plain.length > LIMITS.bytes / 2) return;
    if (this.folder.write(file, encrypt(plain, key))) this.evict();
  }

  /** Removes the least recently used entries that exceed the limits. */
  private evict(): void {
    let total = 0;
    const entries = this.folder.list((name) => ENTRY_FILE.test(name));
    for (const [index, { name, bytes }] of entries.entries()) {
      total += bytes;
      if (total > LIMITS.bytes || index >= LIMITS.files) this.folder.remove(name);
    }
  }
}

/** If two first runs each create a secret, the entries of one are never found, and get evicted. */
function secretIn(folder: PrivateFolder): Uint8Array | undefined {
  const stored = folder.read(SECRET_FILE);
  if (stored?.length === BYTES.secret) return stored;
  const secret = randomBytes(BYTES.secret);
  return folder.write(SECRET_FILE, secret) ? secret : undefined;
}

/** Unlike JSON, this keeps `undefined` fields and shared objects. Absent if V8 cannot copy it. */
function serialized(value: unknown): Buffer | undefined {
  try {
    return serialize(value);
  } catch {
    return undefined;
  }
}

function encrypt(plain: Buffer, key: Buffer): Buffer {
  const nonce = randomBytes(BYTES.nonce);
  const cipher = createCipheriv(CIPHER, key, nonce);
  const body = [cipher.update(plain), cipher.final()];
  return Buffer.concat([nonce, cipher.getAuthTag(), ...body]);
}

/** Throws if the key is wrong, or if any byte has changed. */
function decrypt(sealed: Uint8Array, key: Buffer): Buffer {
  const bodyStart = BYTES.nonce + BYTES.tag;
  const nonce = sealed.subarray(0, BYTES.nonce);
  const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: BYTES.tag });
  decipher.setAuthTag(sealed.subarray(BYTES.nonce, bodyStart));
  const plain = decipher.update(sealed.subarray(bodyStart));
  decipher.final();
  return plain;
}
