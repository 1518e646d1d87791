import { fromAgeArmour, isAgeBinary, toAgeArmour } from '../../age/armour.ts';
import { ok, type Result } from '../../base/result.ts';
import { type EditableText, editableText } from '../../text/saved-text.ts';

/** A file's bytes as text. A binary age file is worked on in its armour, and saved without it again. */
export const editableFile = (saved: Uint8Array): Result<EditableText> =>
  isAgeBinary(saved)
    ? ok({
        text: toAgeArmour(saved),
        isLegacy: false,
        encode: (text) => fromAgeArmour(text) ?? Buffer.from(text),
      })
    : editableText(saved);
