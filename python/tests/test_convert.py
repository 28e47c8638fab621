import pickle
import socket
import subprocess
import threading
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
    command.append(f"--user-dict={token.parent / 'words.json'}")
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


@pytest.fixture(params=["local", "client"])
def caller(request):
    return jpserve if request.param == "local" else jpserve.Client(request.getfixturevalue("url"), token=TOKEN)


def test_chunks(caller):
    assert caller.chunks("猫だ。犬だ。", format="kana") == [
        {"start": 0, "end": 3, "phonemes": "ネコダ。"},
        {"start": 3, "end": 6, "phonemes": "イヌダ。"},
    ]
    assert [chunk["end"] for chunk in caller.chunks("猫だ。犬だ。猿だ。", format="kana", max_length=8)] == [6, 9]
    assert len(caller.convert("猫だ。犬だ。", detail=True, split="sentence")["chunks"]) == 2
    with pytest.raises(jpserve.Error, match="max_length"):
        caller.chunks("猫", max_length=-1)


def test_a_sentence_is_answered_before_the_next_arrives(caller):
    answered = threading.Event()

    def fragments():
        yield from (bytes([byte]) for byte in "**猫だ。".encode())
        assert answered.wait(20)
        yield "**犬"

    answers = caller.stream(fragments(), format="kana", markup="markdown")
    assert next(answers) == "ネコダ。"
    answered.set()
    assert list(answers) == ["イヌ"]


def test_a_stream_takes_a_list_of_known_words(caller):
    assert list(caller.stream(["猫と犬と鳥"], format="anki", known_words=["猫", "犬"])) == ["猫と犬と 鳥[とり]"]


def test_stream_failures(caller):
    def broken():
        yield "猫だ。"
        raise KeyError("the model")

    with pytest.raises(KeyError, match="the model"):
        list(caller.stream(broken()))
    with pytest.raises(jpserve.Error, match="format"):
        list(caller.stream(["猫"], format="x"))
    with pytest.raises(jpserve.Error, match="surrogate"):
        list(caller.stream(["\ud83d"]))
    with pytest.raises(jpserve.Error, match="closes nothing"):
        list(caller.stream(["猫</s>"], markup="ssml"))
    assert [result["words"][0]["start"] for result in caller.stream("猫だ。犬だ。", detail=True)] == [0, 3]
    assert list(caller.stream([])) == []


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
        ("猫", {"format": "cyrillic"}, "cyrillic.*ipa-narrow"),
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


def test_user_dictionary(url):
    client = jpserve.Client(url, token=TOKEN)
    uuid = client.add_word("C&猫", "ミケ", 1)
    assert client.convert("C&猫", format="aquestalk") == "ミ'ケ"
    export = client.words()
    assert export[uuid]["mora_count"] == 2
    client.update_word(uuid, "C&猫", "タマ", 0, word_type="COMMON_NOUN", priority=9)
    assert client.words()[uuid]["priority"] == 9
    client.import_words(export, override=True)
    assert client.convert("C&猫", format="kana") == "ミケ"
    client.delete_word(uuid)
    assert client.words() == {}
    with pytest.raises(jpserve.Error, match="not katakana"):
        client.add_word("猫", "cat", 0)


def test_furigana_of_a_document(url):
    assert jpserve.Client(url, token=TOKEN).furigana("猫と犬", known="grade1") == "猫（ねこ）と犬"  # noqa: RUF001


def test_a_learners_options_and_words(url):
    for convert in (jpserve.convert, jpserve.Client(url, token=TOKEN).convert):
        result = convert("猫が食べた", format="anki", known_words={"食べる"}, detail=True)
        assert result["phonemes"] == "猫[ねこ]が食べた"
        ate = result["words"][-1]
        assert (ate["lemma"], ate["lemma_reading"], ate["accent"]) == ("食べる", "たべる", 2)
        assert ate["furigana"] == [{"text": "食", "reading": "た"}, {"text": "べた"}]
