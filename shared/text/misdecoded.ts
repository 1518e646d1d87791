/** A decoder puts this character where it could not read the bytes. */
export const isMisdecoded = (text: string): boolean => text.includes('\ufffd');

export const MISDECODED =
  'The text has U+FFFD, so it was probably read in the wrong encoding, and is not what was saved.';
