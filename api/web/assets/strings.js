// The page's words in Japanese, by their English. To add one, add a row: text in
// index.html is found by itself, and a script asks for it with t("...").

const JAPANESE = {
  "Japanese text in, pronunciation out": "日本語の文章から、読みとアクセントを",
  "API docs": "API ドキュメント",
  "Text": "文章",
  "Open a file": "ファイルを開く",
  "or drop one here": "ドロップもできます",
  "This service needs its token": "このサービスにはトークンが必要です",
  "Use token": "トークンを使う",
  "Furigana": "ふりがな",
  "Choose a word to correct it": "単語を選ぶと読みを直せます",
  ": click, or ← → and Enter": "（クリック、または ← → と Enter）",
  "Doubtful words": "読みが不確かな単語",
  "Read {0} as {1}": "{0} を「{1}」と読む",
  "{0} % sure": "確かさ {0} %",
  "Not read": "読めません",
  "Not read: {0}": "読めない文字: {0}",
  "Only the start of a long text is drawn; the output has all of it.": "長い文章は冒頭だけを表示します。出力には全文が入っています。",
  "Pitch accent": "アクセント",
  "A ring marks the mora after which the pitch falls; pale morae are devoiced": "白丸の拍の後で音が下がります。薄い拍は無声化します",
  "Output": "出力",
  "Format": "形式",
  "Mode": "モード",
  "Hints": "読みの指定",
  "Emoji": "絵文字",
  "Markup": "マークアップ",
  "URLs": "URL",
  "Copy": "コピー",
  "Copied": "コピー済み",
  "Selected": "選択済み",
  "Copy the output": "出力をコピー",
  "Copy the curl command": "curl コマンドをコピー",
  "Corrections": "読みの修正",
  "Add a word": "単語を追加",
  "Download": "ダウンロード",
  "Remove the correction of {0}": "「{0}」の修正を削除",
  "They are kept in this browser. To give them to everyone, download them and start the service with":
    "修正はこのブラウザーに保存されます。全員で使うには、ダウンロードして、サービスの起動時に次を指定します:",
  ".": "",
  "Correct a word": "読みを直す",
  "Word": "単語",
  "Reading, in kana": "読み（かな）",
  "The pitch falls after": "音が下がる直前の拍",
  "none (flat)": "なし（平板）",
  "Cancel": "キャンセル",
  "Save": "保存",
  "The service answered {0}.": "サービスがエラー {0} を返しました。",
  "The service cannot be reached ({0}).": "サービスに接続できません（{0}）。",
  "{0} is too large for this page; use jpserve phonemes.": "{0} はこのページには大きすぎます。jpserve phonemes を使ってください。",
  "{0} is not text in UTF-8, UTF-16, Shift_JIS or EUC-JP.": "{0} は UTF-8、UTF-16、Shift_JIS、EUC-JP のテキストではありません。",
  "{0} cannot be opened.": "{0} を開けません。",
};

/** Whether the browser puts Japanese before English. */
const japanese = navigator.languages.map((tag) => tag.split("-")[0]).find((code) => code === "ja" || code === "en") === "ja";

/** Returns english in the user's language, with values in place of {0}, {1} and so on. */
export function t(english, ...values) {
  const text = japanese && Object.hasOwn(JAPANESE, english) ? JAPANESE[english] : english;
  return text.replace(/\{(\d)\}/g, (_, i) => values[i]);
}

/** Translates what index.html holds. Call it before the user's text is in the page. */
export function translatePage() {
  if (!japanese) return;
  document.documentElement.lang = "ja";
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode, english = node.data.trim();
    if (Object.hasOwn(JAPANESE, english)) node.data = node.data.replace(english, t(english));
  }
  for (const element of document.querySelectorAll("[aria-label]")) element.ariaLabel = t(element.ariaLabel);
}
