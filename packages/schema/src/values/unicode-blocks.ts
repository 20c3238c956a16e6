// The block names that `\p{IsName}` takes in XSD 1.0 (those of Unicode 3.1), each with its last code point. Its first stands
// before that, unless it follows straight on from the previous block.
const BLOCKS = `
BasicLatin 7F, Latin-1Supplement FF, LatinExtended-A 17F, LatinExtended-B 24F, IPAExtensions 2AF,
SpacingModifierLetters 2FF, CombiningDiacriticalMarks 36F, Greek 3FF, Cyrillic 4FF, Armenian 530 58F, Hebrew 5FF,
Arabic 6FF, Syriac 74F, Thaana 780 7BF, Devanagari 900 97F, Bengali 9FF, Gurmukhi A7F, Gujarati AFF, Oriya B7F,
Tamil BFF, Telugu C7F, Kannada CFF, Malayalam D7F, Sinhala DFF, Thai E7F, Lao EFF, Tibetan FFF, Myanmar 109F,
Georgian 10FF, HangulJamo 11FF, Ethiopic 137F, Cherokee 13A0 13FF, UnifiedCanadianAboriginalSyllabics 167F, Ogham 169F,
Runic 16FF, Khmer 1780 17FF, Mongolian 18AF, LatinExtendedAdditional 1E00 1EFF, GreekExtended 1FFF,
GeneralPunctuation 206F, SuperscriptsandSubscripts 209F, CurrencySymbols 20CF, CombiningMarksforSymbols 20FF,
LetterlikeSymbols 214F, NumberForms 218F, Arrows 21FF, MathematicalOperators 22FF, MiscellaneousTechnical 23FF,
ControlPictures 243F, OpticalCharacterRecognition 245F, EnclosedAlphanumerics 24FF, BoxDrawing 257F, BlockElements 259F,
GeometricShapes 25FF, MiscellaneousSymbols 26FF, Dingbats 27BF, BraillePatterns 2800 28FF,
CJKRadicalsSupplement 2E80 2EFF, KangxiRadicals 2FDF, IdeographicDescriptionCharacters 2FF0 2FFF,
CJKSymbolsandPunctuation 303F, Hiragana 309F, Katakana 30FF, Bopomofo 312F, HangulCompatibilityJamo 318F, Kanbun 319F,
BopomofoExtended 31BF, EnclosedCJKLettersandMonths 3200 32FF, CJKCompatibility 33FF,
CJKUnifiedIdeographsExtensionA 4DB5, CJKUnifiedIdeographs 4E00 9FFF, YiSyllables A48F, YiRadicals A4CF,
HangulSyllables AC00 D7A3, PrivateUse E000 F8FF, CJKCompatibilityIdeographs FAFF, AlphabeticPresentationForms FB4F,
ArabicPresentationForms-A FDFF, CombiningHalfMarks FE20 FE2F, CJKCompatibilityForms FE4F, SmallFormVariants FE6F,
ArabicPresentationForms-B FEFE, HalfwidthandFullwidthForms FF00 FFEF, Specials FFFD, OldItalic 10300 1032F,
Gothic 1034F, Deseret 10400 1044F, ByzantineMusicalSymbols 1D000 1D0FF, MusicalSymbols 1D1FF,
MathematicalAlphanumericSymbols 1D400 1D7FF, CJKUnifiedIdeographsExtensionB 20000 2A6D6,
CJKCompatibilityIdeographsSupplement 2F800 2FA1F, Tags E0000 E007F`;

export function unicodeBlock(name: string): [first: number, last: number] | undefined {
  let last = -1;
  for (const entry of BLOCKS.split(',')) {
    const [own, ...digits] = entry.trim().split(' ');
    const [end, first = last + 1] = digits.map((it) => Number.parseInt(it, 16)).reverse();
    if (own === name) return [first, end];
    last = end;
  }
  return undefined;
}
