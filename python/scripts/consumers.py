"""Run the programs that take Open JTalk's output, unmodified, on ours.

    consumers.py CORPORA [CONSUMER...]

docs/python.md says what to install. It fails if any consumer does.
"""

from __future__ import annotations

import json
import os
import sys
import tempfile
import types
from collections.abc import Callable
from pathlib import Path

import jpserve
from jpserve import pyopenjtalk

Check = Callable[[str], None]

KOKORO = "onnx-community/Kokoro-82M-v1.0-ONNX"
# Style-Bert-VITS2 uses a tokenizer only to share out a word's phones among its characters.
TOKENIZER = os.environ.get("TOKENIZER", "ku-nlp/deberta-v2-large-japanese-char-wwm")
# What a corpus of read sentences lacks.
INFORMAL = [
    "本当？うそでしょう！？",
    "えーっと、「それ」はちょっと……。",
    "2025年3月10日に、1,500円のcoffeeを3杯飲んだ。",
    "すごーーい！ジョン・スミスさんのiPhoneだ〜",
    "ヴァイオリンとフュージョン、フィヨルドのカフェ。",
    "ん？　なに？",
    "「東京」〜「大阪」",
    '\n彼は"はい"と言った―そうだ。',
]
# These have morae that labels spell as two, so they only have to be taken.
SPLIT = "クォーツのクィーンとグァテマラ。"


def expect(got: object, want: object) -> None:
    if got != want:
        raise AssertionError(f"got {got}, want {want}")


def espnet() -> Check:
    # ESPnet imports this for English alone, and importing it downloads data.
    sys.modules["g2p_en"] = types.ModuleType("g2p_en")
    from espnet2.text.phoneme_tokenizer import PhonemeTokenizer

    del sys.modules["g2p_en"]
    tokens = {
        kind: PhonemeTokenizer("pyopenjtalk" + kind).text2tokens
        for kind in ("", "_kana", "_accent", "_accent_with_pause", "_prosody")
    }
    for tokenize in tokens.values():
        tokenize(SPLIT)
    ready_made = PhonemeTokenizer(None).text2tokens

    def check(text: str) -> None:
        phones = jpserve.convert(text, format="phones").split()
        expect(tokens[""](text), phones)
        expect("".join(tokens["_kana"](text)), pyopenjtalk.g2p(text, kana=True))
        expect(tokens["_accent"](text)[::3], [phone for phone in phones if phone != "pau"])
        expect(tokens["_accent_with_pause"](text).count("pau"), phones.count("pau"))
        expect(tokens["_prosody"](text), ready_made(jpserve.convert(text, format="prosody")))

    return check


def misaki() -> Check:
    from misaki.ja import JAG2P

    g2p = JAG2P(version="pyopenjtalk")
    g2p(SPLIT)

    def check(text: str) -> None:
        _, tokens = g2p(text)
        expect(sum(len(token._.moras) for token in tokens), morae(text))

    return check


def style_bert_vits2() -> Check:
    from style_bert_vits2.constants import Languages
    from style_bert_vits2.nlp import bert_models
    from style_bert_vits2.nlp.japanese.g2p import g2p
    from style_bert_vits2.nlp.japanese.normalizer import normalize_text
    from style_bert_vits2.nlp.symbols import SYMBOLS

    bert_models.load_tokenizer(Languages.JP, TOKENIZER)
    expect(set(g2p(normalize_text(SPLIT))[0]) - set(SYMBOLS), set())

    def check(text: str) -> None:
        phones, tones, _ = g2p(normalize_text(text), raise_yomi_error=True)
        expect(len(tones), len(phones))
        expect(set(phones) - set(SYMBOLS), set())

    return check


def nnmnkwii() -> Check:
    from nnmnkwii.frontend import merlin
    from nnmnkwii.io import hts

    with tempfile.TemporaryDirectory() as directory:
        questions = Path(directory, "questions.hed")
        questions.write_text('QS "silence" {*-sil+*}\nCQS "morae" {/F:(\\d+)_}\nCQS "place" {+(\\d+)+}\n')
        binary, numeric = hts.load_question_set(str(questions))

    def check(text: str) -> None:
        labels = hts.load(lines=pyopenjtalk.extract_fullcontext(text))
        rows = merlin.linguistic_features(labels, binary, numeric)
        expect(len(rows), len(pyopenjtalk.g2p(text, join=False)) + 2)
        expect(rows[:, 0].sum(), 2)
        expect(rows[1, 1:].tolist(), [len(jpserve.convert(text, detail=True)["accent_phrases"][0]["moras"]), 1])

    return check


def kokoro() -> Check:
    from huggingface_hub import hf_hub_download

    vocabulary = json.loads(Path(hf_hub_download(KOKORO, "tokenizer.json")).read_text("utf-8"))["model"]["vocab"]

    def check(text: str) -> None:
        expect(set(jpserve.convert(text, format="kokoro")) - set(vocabulary), set())

    # Every mora, in case the sentences lack one.
    table = Path(__file__).parents[2] / "data" / "morae.tsv"
    rows = [row.split("\t") for row in table.read_text("utf-8").splitlines() if not row.startswith("#")]
    expect({symbol for row in rows for symbol in row[5]} - set(vocabulary), set())
    return check


def morae(text: str) -> int:
    return sum(len(phrase["moras"]) for phrase in jpserve.convert(text, detail=True)["accent_phrases"])


CONSUMERS = {consumer.__name__: consumer for consumer in (espnet, misaki, style_bert_vits2, nnmnkwii, kokoro)}


def main(corpora: Path, names: list[str]) -> bool:
    pyopenjtalk.install()
    texts = [line.split("\t")[1] for line in (corpora / "jsut-dev.tsv").read_text("utf-8").splitlines()] + INFORMAL
    passed = True
    for name in names or CONSUMERS:
        check, failures = CONSUMERS[name](), []
        for text in texts:
            try:
                check(text)
            except Exception as e:
                failures.append(f"{text} {e!r}")
        print(f"{name}: {len(texts) - len(failures)} of {len(texts)}", *failures[:10], sep="\n    ", flush=True)
        passed = passed and not failures
    return passed


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) < 2 else not main(Path(sys.argv[1]), sys.argv[2:]))
