import importlib
import re
import sys

import pytest

import jpserve
from jpserve import _real, pyopenjtalk

CSV = "猫,,,1,名詞,固有名詞,一般,*,*,*,猫,タマ,タマ,1/2,*\n"


@pytest.fixture(autouse=True)
def no_user_dictionary():
    yield
    pyopenjtalk.unset_user_dict()


def phones(labels):
    return [re.split("[-+]", label)[1] for label in labels]


def test_g2p():
    assert pyopenjtalk.g2p("こんにちは") == "k o N n i ch i w a"
    assert pyopenjtalk.g2p("猫、犬".encode(), join=False) == ["n", "e", "k", "o", "pau", "i", "n", "u"]
    assert pyopenjtalk.g2p("北です!", kana=True) == "キタデス！"
    assert pyopenjtalk.g2p("猫が", kana=True, join=False) == ["ネコ", "ガ"]


def test_features():
    cat, question = pyopenjtalk.run_frontend("猫?")
    assert list(cat) == list(pyopenjtalk.Feature.__annotations__)
    assert cat.items() >= {"string": "猫", "pos": "名詞", "pron": "ネコ", "acc": 1, "mora_size": 2}.items()
    assert (question["string"], question["pron"]) == ("？", "？")


@pytest.mark.parametrize(
    "text",
    [
        "",
        "。",
        "2025年3月に$5払った。",
        "「猫」と犬・猿🍣\n本当？ええ",
        "ーあーー、ーんクォーツ",
        "漢字《かな》とWi-Fi",
    ],
)
def test_labels_are_those_of_the_features(text):
    words, labels = pyopenjtalk.run_frontend(text), pyopenjtalk.extract_fullcontext(text)
    assert pyopenjtalk.make_label(words) == labels
    assert phones(labels)[1:-1] == pyopenjtalk.g2p(text, join=False)
    assert all(word["string"] and word["pron"] for word in words)


def test_labels_follow_edits():
    words = pyopenjtalk.run_frontend("猫が")
    assert "/F:3_1#" in pyopenjtalk.make_label(words)[1]
    words[0].update(pron="タヌキ", acc=2, pos_group1="固有名詞", note=object())
    labels = pyopenjtalk.make_label(words)
    assert phones(labels) == ["sil", *"tanukiga", "sil"]
    assert "/C:18_" in labels[1] and "/F:4_2#" in labels[1]
    words[1]["chain_flag"] = 0
    assert "/F:3_2#" in pyopenjtalk.make_label(words)[1]
    words[1]["pron"] = "蛾"
    with pytest.raises(jpserve.Error, match=r"features\[1\]"):
        pyopenjtalk.make_label(words)


def test_user_dictionary(tmp_path):
    source, compiled = tmp_path / "user.csv", tmp_path / "user.dic"
    source.write_text(CSV, "utf-8")
    pyopenjtalk.mecab_dict_index(str(source), str(compiled))
    source.unlink()
    pyopenjtalk.update_global_jtalk_with_user_dict(str(compiled))
    assert pyopenjtalk.run_frontend("猫")[0].items() >= {"pron": "タマ", "acc": 1, "pos_group1": "固有名詞"}.items()
    pyopenjtalk.unset_user_dict()
    assert pyopenjtalk.g2p("猫", kana=True) == "ネコ"


def test_bad_user_dictionary(tmp_path):
    bad = tmp_path / "user.dic"
    with pytest.raises(FileNotFoundError):
        pyopenjtalk.update_global_jtalk_with_user_dict(str(bad))
    bad.write_bytes(bytes(range(256)))
    with pytest.raises(jpserve.Error, match="user.dic"):
        pyopenjtalk.update_global_jtalk_with_user_dict(str(bad))
    assert pyopenjtalk.g2p("猫", kana=True) == "ネコ"


def test_what_is_not_ours(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyopenjtalk", None)
    monkeypatch.setattr(_real, "_module", None)
    for call in pyopenjtalk.tts, pyopenjtalk.synthesize, lambda text: pyopenjtalk.run_frontend(text, run_marine=True):
        with pytest.raises(NotImplementedError):
            call("猫")


def test_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyopenjtalk", None)
    pyopenjtalk.install()
    assert importlib.import_module("pyopenjtalk") is pyopenjtalk


@pytest.mark.parametrize("imported_first", [False, True])
def test_synthesis_is_left_to_the_real_one(tmp_path, monkeypatch, imported_first):
    package = tmp_path / "pyopenjtalk"
    package.mkdir()
    (package / "__init__.py").write_text("from pyopenjtalk.htsengine import HTSEngine, synthesize\n")
    (package / "htsengine.py").write_text("class HTSEngine: ...\ndef synthesize(*args): return args, 48000\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(_real, "_module", None)
    for name in "pyopenjtalk", "pyopenjtalk.htsengine":
        monkeypatch.setitem(sys.modules, name, None)
        del sys.modules[name]
    if imported_first:
        importlib.import_module("pyopenjtalk")
    pyopenjtalk.install()
    assert importlib.import_module("pyopenjtalk.htsengine").HTSEngine is pyopenjtalk.HTSEngine
    assert pyopenjtalk.tts("猫", speed=2) == ((pyopenjtalk.extract_fullcontext("猫"), 2, 0), 48000)
    assert importlib.import_module("pyopenjtalk") is pyopenjtalk


def test_signs_are_widened_as_open_jtalk_does():
    assert "".join(word["string"] for word in pyopenjtalk.run_frontend("'猫'-\"犬\"~!")) == "’猫’−”犬”〜！"
    assert "".join(word["string"] for word in pyopenjtalk.run_frontend("「東京」〜「大阪」")) == "「東京」〜「大阪」"


def test_a_stray_long_mark_holds_no_vowel():
    text = "'東京'ー'大阪'"  # what Style-Bert-VITS2 makes of 「東京」〜「大阪」
    assert [word["pron"] for word in pyopenjtalk.run_frontend(text)][2:5] == ["、", "ー", "、"]
    assert pyopenjtalk.g2p(text) == jpserve.convert(text, format="phones") == "t o o ky o o pau o o s a k a"


def test_a_line_feed_is_no_word():
    assert [word["string"] for word in pyopenjtalk.run_frontend("\n猫\t\r\n")] == ["猫"]
    assert [word["string"] for word in pyopenjtalk.run_frontend("猫\n犬")] == ["猫", "、", "犬"]


def test_flags_may_be_bools():
    words = pyopenjtalk.run_frontend("猫が")
    assert pyopenjtalk.make_label([{**w, "chain_flag": w["chain_flag"] == 1} for w in words]) == pyopenjtalk.make_label(
        words
    )


@pytest.mark.parametrize(
    ("text", "keywords", "kana"),
    [
        ("効果は鼻血", {"use_vanilla": True, "predict_nani": False, "normalize_mode": "NFKC"}, "コーカワハナジ"),
        ("効果は鼻血", {"use_read_as_pron": True}, "コウカハハナヂ"),
        ("効果はコーヒー", {"revert_long_vowels": True}, "コウカワコーヒー"),
        ("効果は鼻血", {"revert_yotsugana": True}, "コーカワハナヂ"),
        ("猫という人が言った", {"iu_pronunciation": "Yuu"}, "ネコトユウヒトガユッタ"),
        ("そういう人が言った", {"iu_pronunciation": "YuuBase"}, "ソーユーヒトガイッタ"),
        ("そういう人が言う", {"iu_pronunciation": "Iu"}, "ソーイウヒトガイウ"),
    ],
)
def test_keywords_of_pyopenjtalk_plus(text, keywords, kana):
    assert pyopenjtalk.g2p(text, kana=True, **keywords) == kana
    words = pyopenjtalk.run_frontend(text, **keywords)
    assert pyopenjtalk.extract_fullcontext(text, **keywords) == pyopenjtalk.make_label(words)


def test_wrong_keywords():
    with pytest.raises(TypeError, match="use_vanila"):
        pyopenjtalk.g2p("猫", use_vanila=True)
    with pytest.raises(ValueError, match="normalize_mode"):
        pyopenjtalk.g2p("猫", normalize_mode="NFD")


def test_several_dictionaries(tmp_path):
    first, second = tmp_path / "a.csv", tmp_path / "b.csv"
    first.write_text(CSV, "utf-8")
    second.write_text(CSV.replace("猫", "Ｑｘ−Ｚｋ"), "utf-8")
    assert pyopenjtalk.g2p("猫", kana=True, jtalk=pyopenjtalk.OpenJTalk(userdic=bytes(first))) == "タマ"
    pyopenjtalk.update_global_jtalk_with_user_dict(paths=[first, {"dic_path": second, "is_reading_protected": True}])
    assert pyopenjtalk.g2p("猫とQx-Zk", kana=True) == "タマトタマ"
