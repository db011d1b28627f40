"""The parts of the Windows installer that need neither NSIS nor Wine. `python run.py wine` tries the whole."""

import zipfile

import pytest
from PySide6.QtGui import QImageReader

from resources.bundle.icon import write_icon
from resources.bundle.installer import removal
from resources.bundle.user_path import changed
from resources.bundle.windows_tree import unpack_python


def embeddable(path, name="python313", machine=b"\x64\x86", folder=""):
    with zipfile.ZipFile(path, "w") as zipped:
        zipped.writestr(f"{folder}{name}._pth", "#import site")
        zipped.writestr(f"{folder}python.exe", bytes(60) + (64).to_bytes(4, "little") + b"PE\0\0" + machine)
    return path


@pytest.mark.parametrize("folder", ["", "cp313/"])
def test_the_runtime_is_told_of_its_own_libraries_alone(tmp_path, folder):
    assert unpack_python(embeddable(tmp_path / "python.zip", folder=folder), tmp_path / "runtime") == "3.13"
    assert (tmp_path / "runtime/python313._pth").read_text().splitlines() == [
        "python313.zip",
        ".",
        "Lib\\site-packages",
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [({"name": "other"}, "not an embeddable"), ({"name": "python310"}, "3.11"), ({"machine": b"L\1"}, "amd64")],
)
def test_the_wrong_zip_is_refused(tmp_path, change, words):
    with pytest.raises(SystemExit, match=words):
        unpack_python(embeddable(tmp_path / "python.zip", **change), tmp_path / "runtime")


def test_removal_names_each_file_before_its_folder(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "$a.exe").touch()
    assert removal(tmp_path).splitlines() == [r'Delete "$INSTDIR\bin\$$a.exe"', r'RMDir "$INSTDIR\bin"']


def test_the_icon_has_every_size(qapp, tmp_path):
    write_icon(tmp_path / "orcap.ico")
    reader = QImageReader(str(tmp_path / "orcap.ico"))
    assert [reader.jumpToImage(at) and reader.read().width() for at in range(reader.imageCount())] == [
        16,
        24,
        32,
        48,
        64,
        256,
    ]


def test_the_installer_changes_one_entry_of_the_path():
    path, own = r"%USERPROFILE%\bin;;" + "x" * 3000 + ";", r"C:\orcap\bin"
    added = changed(changed(path, "add", own), "add", own)
    assert added == f"{path};{own}" and changed(added, "remove", own.upper()) == path
    assert changed("", "add", own) == own
