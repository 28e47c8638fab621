// The page's words in Japanese, by their English. To add one, add a row: text in
// index.html is found by itself, and a script asks for it with t("...").

import { CHOICES, LABELS } from "./choices.js";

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
  "A dotted line is the pitch that a particle would have": "点線は、助詞が続くときの高さです",
  "Output": "出力",
  "Download with furigana": "ふりがな付きで保存",
  "SSML cannot hold furigana.": "SSML にはふりがなを付けられません。",
  "Not on": "除く単語",
  "words that you know": "知っている単語",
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
  "Save to the service": "サービスに保存",
  "They are kept in this browser until you save them to the service, where they hold for everyone.":
    "修正はこのブラウザーに保存されます。サービスに保存すると、全員に適用されます。",
  "Words in the service's dictionary: {0}. Those in this text are listed.": "サービスの辞書には {0} 語あります。この文章に現れるものを表示します。",
  "Remove {0} from the service": "「{0}」をサービスから削除",
  "Correct a word": "読みを直す",
  "Word": "単語",
  "Reading, in kana": "読み（かな）",
  "The pitch falls after": "音が下がる直前の拍",
  "none (flat)": "なし（平板）",
  "Cancel": "キャンセル",
  "Save": "保存",
  "let jpserve choose": "おまかせ",
  "A correction holds wherever the word occurs. For one place alone, write the reading after it: 本気《マジ》.":
    "修正は、この単語が現れるすべての箇所に適用されます。1 か所だけ直すには、本気《マジ》のように読みを書き添えてください。",
  "Dictionary form: {0}": "辞書形: {0}",
  "accent {0}": "アクセント {0} 型",
  "accent 0, flat": "アクセント 0 型（平板）",
  "More options": "その他の設定",
  "(Copy takes the rest too.)": "（「コピー」で全文を取り出せます）",
  "Waiting for the service…": "サービスの応答を待っています…",
  "Try again now": "今すぐ再試行",
  "The service answered {0}.": "サービスがエラー {0} を返しました。",
  "The page failed.": "ページでエラーが起きました。",
  "The service cannot be reached.": "サービスに接続できません。",
  "The service does not answer.": "サービスから応答がありません。",
  "The service is busy, or is shutting down.": "サービスが混み合っているか、停止中です。",
  "The text took too long to send.": "文章の送信に時間がかかりすぎました。",
  "The token is wrong.": "トークンが正しくありません。",
  "The text is too long: the service takes {1} bytes at most.": "文章が長すぎます。上限は {1} バイトです。",
  "There are too many corrections: the service takes {1} at most.": "修正が多すぎます。上限は {1} 件です。",
  "The text is malformed.": "文章の書式に誤りがあります。",
  "The service cannot use one of the values.": "使えない値があります。",
  "The service's dictionary is full.": "サービスの辞書がいっぱいです。",
  "This page may not change the service's dictionary. Open it by HTTPS, or give the service a token.":
    "このページからはサービスの辞書を変更できません。HTTPS で開くか、サービスにトークンを設定してください。",
  "The service could not save its dictionary.": "サービスが辞書を保存できませんでした。",
  "A word or its reading cannot be used. Write the reading in kana.": "この単語または読みは使えません。読みはかなで書いてください。",
  "The service failed. Its log has the cause.": "サービス内部でエラーが起きました。原因はログにあります。",
  "See line {0}.": "{0} 行目を確認してください。",
  "{0} is too large: the service takes {1} bytes of UTF-8 at most. Use the jpserve command.":
    "{0} は大きすぎます。上限は UTF-8 で {1} バイトです。jpserve コマンドを使ってください。",
  "{0} is not text in UTF-8, UTF-16, Shift_JIS, EUC-JP or ISO-2022-JP.": "{0} は UTF-8、UTF-16、Shift_JIS、EUC-JP、ISO-2022-JP のテキストではありません。",
  "{0} cannot be opened.": "{0} を開けません。",
};

/** Whether the browser puts Japanese before English. */
export const japanese = navigator.languages.map((tag) => tag.split("-")[0]).find((code) => code === "ja" || code === "en") === "ja";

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
  for (const input of document.querySelectorAll("input[placeholder]")) input.placeholder = t(input.placeholder);
}

/** Labels an option and its choices. What has no label keeps the name that the service gave it. */
export function labelOption(menu) {
  if (LABELS[menu.id]) menu.previousSibling.data = `${LABELS[menu.id][japanese ? 1 : 0]} `;
  for (const choice of menu.options ?? []) {
    const { value } = choice;
    choice.value = choice.title = value;
    choice.textContent = CHOICES[menu.id]?.[value]?.[japanese ? 1 : 0] ?? value;
  }
}
