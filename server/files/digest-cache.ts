import { LIMITS } from '../../shared/base/limits.ts';
import { ok, type Result } from '../../shared/base/result.ts';
import type { Run } from '../workers/work.ts';
import type { HexDigests, Wanted } from './digest-stamped.ts';
import type { Stamped } from './stamp.ts';
import { FILE_WORK } from './work.ts';

interface Entry {
  /** Left out where the file was too fresh for its stamp to prove anything. The digests are then only a lead. */
  readonly stamp: string | undefined;
  readonly digests: HexDigests;
}

/** The digests of files, for as long as their stamps show that they have not changed. The least used are dropped first. */
export class DigestCache {
  private readonly entries = new Map<string, Entry>();
  private readonly byDigest = new Map<string, string>();

  constructor(private capacity: number = LIMITS.cachedFiles) {}

  /** For a process that reads each file once and ends. */
  switchOff(): void {
    this.capacity = 0;
  }

  /** Those of the wanted algorithms for which the file would have to be read. */
  lacking({ file, algorithms }: Wanted): string[] {
    const known = this.valid(file);
    return algorithms.filter((id) => known[id] === undefined);
  }

  /** A file that had this digest when it was last read. `digestsOf` says whether it still has. */
  leadFor(hex: string): { path: string; algorithm: string } | undefined {
    const path = this.byDigest.get(hex);
    const found = Object.entries(this.entries.get(path ?? '')?.digests ?? {}).find(
      ([, digest]) => digest === hex,
    );
    return path !== undefined && found ? { path, algorithm: found[0] } : undefined;
  }

  /** In the order asked. One file's failure does not stop the rest. */
  async digestsOf(run: Run, wanted: readonly Wanted[]): Promise<Result<Result<HexDigests>[]>> {
    if (this.capacity === 0) return run(FILE_WORK.digestStamped, { wanted, isRemembered: false });
    const plans = wanted.map((each) => ({
      file: each.file,
      known: this.valid(each.file),
      algorithms: this.lacking(each),
    }));
    const unread = plans.filter(({ algorithms }) => algorithms.length > 0);
    const read =
      unread.length > 0
        ? await run(FILE_WORK.digestStamped, {
            wanted: unread.map(({ file, algorithms }) => ({ file, algorithms })),
            isRemembered: true,
          })
        : ok([]);
    if (!read.ok) return read;
    let next = 0;
    return ok(
      plans.map(({ file, known, algorithms }) => {
        const fresh = (algorithms.length > 0 ? read.value[next++] : undefined) ?? ok({});
        if (!fresh.ok) return fresh;
        const digests = { ...known, ...fresh.value };
        this.store(file.path, { stamp: file.isFresh ? undefined : file.stamp, digests });
        return ok(digests);
      }),
    );
  }

  private valid({ path, stamp }: Stamped): HexDigests {
    const entry = this.entries.get(path);
    return entry?.stamp === stamp ? entry.digests : {};
  }

  private store(path: string, entry: Entry): void {
    this.forget(path);
    this.entries.set(path, entry);
    for (const digest of Object.values(entry.digests)) this.byDigest.set(digest, path);
    if (this.entries.size <= this.capacity) return;
    // A tenth at a time, since finding a Map's first key gets slower with each one deleted.
    for (const oldest of [...this.entries.keys()].slice(0, Math.ceil(this.capacity / 10)))
      this.forget(oldest);
  }

  private forget(path: string): void {
    for (const digest of Object.values(this.entries.get(path)?.digests ?? {})) {
      if (this.byDigest.get(digest) === path) this.byDigest.delete(digest);
    }
    this.entries.delete(path);
  }
}

/** The one cache of this process. */
export const fileDigests = new DigestCache();
