import pickle
import socket
import subprocess
import time

import pytest

import jpserve
from jpserve import _programs

TOKEN = "a-token-that-is-long-enough"


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    token = tmp_path_factory.mktemp("service") / "token"
    token.write_text(TOKEN)
    command = [_programs.path("jpserve"), "serve", f"--addr={address}", f"--token-file={token}"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as service:
        try:
            for _ in range(1200):
                assert service.poll() is None
                try:
                    jpserve.Client(f"http://{address}", token=TOKEN).convert("")
                    break
                except jpserve.Error:
                    time.sleep(0.05)
            yield f"http://{address}"
        finally:
            service.kill()


@pytest.fixture(params=["local", "client"])
def convert(request):
    if request.param == "local":
        return jpserve.convert
    return jpserve.Client(request.getfixturevalue("url"), token=TOKEN).convert


def test_text(convert):
    assert convert("食べた") == "tabeta"
    assert convert("") == ""
    assert convert("**猫**", format="kana", markup="markdown") == "ネコ"
    assert convert("小鳥遊", format="aquestalk", overrides={"小鳥遊": "タカ'ナシ"}) == "タカ'ナシ"


def test_list(convert):
    assert convert([]) == []
    assert convert(iter(["猫", "", "犬"] * 700), format="kana") == ["ネコ", "", "イヌ"] * 700


def test_detail(convert):
    result = convert("猫🍣", detail=True)
    assert result["unread"] == [{"text": "🍣", "start": 1, "end": 2}]
    assert [word["reading"] for word in result["words"]] == ["ねこ", ""]
    assert result["accent_phrases"][0]["accent"] == 1
    assert convert(["猫🍣"], detail=True) == [result]


def test_line_breaks_stay_in_their_text(convert):
    assert convert(["猫\n犬", "猿\r\n"], format="hiragana")[0].split() == ["ねこ", "いぬ"]
    assert convert("\0食べた\n", format="phones") == "t a b e t a"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("猫", {"format": "katakana"}, "katakana.*ipa-narrow"),
        ("猫", {"fromat": "kana"}, "fromat"),
        ("猫", {"overrides": {"猫": "猫"}}, "override"),
        (["猫", "<speak><a></b></speak>"], {"markup": "ssml"}, r"texts\[1\]"),
        ("猫\ud800", {}, r"U\+D800"),
    ],
)
def test_errors(convert, text, options, message):
    with pytest.raises(jpserve.Error, match=message):
        convert(text, **options)
    assert convert("食べた") == "tabeta"


@pytest.mark.parametrize("text", [None, b"", ["猫", None]])
def test_what_is_no_text(convert, text):
    with pytest.raises(TypeError):
        convert(text)


def test_long_text():
    assert jpserve.convert("猫が鳴く。" * 50_000, format="kana").count("ネコガナク。") == 50_000


def test_wrong_token(url):
    with pytest.raises(jpserve.Error, match="token"):
        jpserve.Client(url, token="wrong").convert("猫")


def test_dictionaries(tmp_path):
    words = tmp_path / "words.tsv"
    with jpserve.Converter([words]) as converter:
        with pytest.raises(jpserve.Error, match="words.tsv"):
            converter.convert("猫")
        words.write_text("猫\tタマ\n", "utf-8")
        assert converter.convert("猫", format="kana") == "タマ"
        assert pickle.loads(pickle.dumps(converter)).convert("猫", format="kana") == "タマ"
    assert jpserve.convert("猫", format="kana") == "ネコ"
