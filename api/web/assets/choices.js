// The labels of the options and of their values, in English and in Japanese.

export const LABELS = {
  format: ["Format", "形式"],
  mode: ["Words are found", "単語の区切り方"],
  hints: ["Readings in brackets", "括弧内の読み"],
  emoji: ["Emoji", "絵文字"],
  markup: ["Markup", "マークアップ"],
  urls: ["Web addresses", "URL"],
  known: ["Over", "付ける範囲"],
  furigana: ["When", "頻度"],
  split: ["Output is split", "出力の区切り"],
  max_length: ["Longest line", "1 行の最大文字数"],
};

const grade = (n) => [`grade${n}`, [`Kanji beyond grade ${n}`, `小学 ${n} 年より上の漢字`]];

export const CHOICES = {
  format: {
    "ipa": ["IPA", "IPA（国際音声記号）"],
    "ipa-narrow": ["IPA, narrow", "IPA（精密表記）"],
    "kokoro": ["Kokoro's phonemes", "Kokoro の音素"],
    "phones": ["Open JTalk's phones", "Open JTalk の音素"],
    "prosody": ["Phones with prosody (ESPnet)", "音素と韻律記号（ESPnet）"],
    "aquestalk": ["Kana with accents (VOICEVOX)", "アクセント付きカナ（VOICEVOX）"],
    "kana": ["Katakana, as spoken", "カタカナ（発音どおり）"],
    "hiragana": ["Hiragana, as spelled", "ひらがな（表記どおり）"],
    "katakana": ["Katakana, as spelled", "カタカナ（表記どおり）"],
    "romaji": ["Romaji", "ローマ字"],
    "romaji-ascii": ["Romaji, without macrons", "ローマ字（長音符号なし）"],
    "ruby": ["Furigana in HTML", "ふりがな（HTML）"],
    "anki": ["Furigana for Anki", "ふりがな（Anki）"],
    "labels": ["Full-context labels", "フルコンテキストラベル"],
    "speakable": ["Text for a voice", "読み上げ用の文章"],
    "ssml": ["SSML for a cloud voice", "読み上げ用の SSML"],
  },
  mode: { context: ["By context", "文脈で判断"], longest: ["By longest match", "最長一致"] },
  hints: {
    auto: ["Use the likely ones", "読みらしいものを使う"],
    all: ["Use any kana", "かなならすべて使う"],
    off: ["Use none", "使わない"],
  },
  emoji: { unread: ["Not read", "読まない"], name: ["Read by name", "名前を読む"] },
  markup: {
    plain: ["Plain text", "プレーンテキスト"],
    markdown: ["Markdown", "マークダウン"],
    html: ["HTML", "HTML"],
    ssml: ["SSML", "SSML"],
    aozora: ["Aozora Bunko", "青空文庫"],
    subtitles: ["Subtitles", "字幕"],
  },
  urls: {
    auto: ["As suits the markup", "マークアップに合わせる"],
    read: ["Read whole", "すべて読む"],
    host: ["Host only", "ホスト名だけ"],
    skip: ["Not read", "読まない"],
  },
  known: {
    none: ["All kanji", "すべての漢字"],
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map(grade)),
    joyo: ["Kanji beyond the jōyō list", "常用漢字以外"],
  },
  furigana: { every: ["Every time", "毎回"], first: ["The first time", "初出のみ"] },
  split: { line: ["By line", "行ごと"], sentence: ["By sentence", "文ごと"] },
};
