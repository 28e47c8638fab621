import importlib
import re
import sys

import pytest

import jpserve
from jpserve import pyopenjtalk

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


def test_what_is_not_ours():
    for call in pyopenjtalk.tts, pyopenjtalk.synthesize, lambda text: pyopenjtalk.run_frontend(text, run_marine=True):
        with pytest.raises(NotImplementedError):
            call("猫")


def test_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyopenjtalk", None)
    pyopenjtalk.install()
    assert importlib.import_module("pyopenjtalk") is pyopenjtalk
