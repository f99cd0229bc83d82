"""Each wheel's tag against what its binaries need, and what a package must hold to be published."""

import email
import hashlib
import io
import json
import re
import struct
import zipfile

import pefile
import pytest
from elftools.elf.elffile import ELFFile
from macholib import mach_o
from macholib.MachO import MachO

from commands import ROOT

WHEELS = {path.stem.split("-")[-1]: path for path in (ROOT / "artifacts" / "wheel").glob("*.whl")}
LARGEST_BYTES = 60e6

# What PEP 600 lets a wheel take from the system, and the C++ runtime of the oldest systems with glibc 2.27.
LINUX_LIBRARIES = re.compile(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so\.\d|ld-linux-.*")
NEWEST_SYMBOLS = {"GLIBCXX": (3, 4, 24), "CXXABI": (1, 3, 11), "GCC": (7, 0, 0)}

# Parts of Windows 10 itself. The Visual C++ redistributable is not among them.
WINDOWS_LIBRARIES = re.compile(r"api-ms-win-.*|(kernel32|advapi32|ole32|oleaut32|user32|shell32|version|bcrypt|ntdll|"
                               r"fontsub|d3d12|d3dcompiler_47)\.dll")


def tagged(start):
    return [tag for tag in WHEELS if tag.startswith(start)]


def members(tag, *magic):
    """The files of a wheel that start with one of some signatures."""
    with zipfile.ZipFile(WHEELS[tag]) as wheel:
        files = {name: wheel.read(name) for name in wheel.namelist()}
    return {name: data for name, data in files.items() if data.startswith(magic or b"")}


def test_every_platform_has_a_wheel():
    assert sorted(re.sub(r"_\d+_\d+", "", tag) for tag in WHEELS) == [
        "macosx_arm64", "macosx_x86_64", "manylinux_aarch64", "manylinux_x86_64", "win_amd64"]


@pytest.mark.parametrize("tag", tagged("manylinux"))
def test_linux_binaries_need_no_more_than_the_tag(tag):
    _, major, minor, machine = tag.split("_", 3)
    newest = {**NEWEST_SYMBOLS, "GLIBC": (int(major), int(minor))}
    assert newest["GLIBC"] <= (2, 28)
    binaries = members(tag, b"\x7fELF")
    assert "fluxoid/_portable/fluxoid" in binaries
    for name, data in binaries.items():
        elf = ELFFile(io.BytesIO(data))
        assert elf["e_machine"] == {"x86_64": "EM_X86_64", "aarch64": "EM_AARCH64"}[machine], name
        for entry in elf.get_section_by_name(".dynamic").iter_tags("DT_NEEDED"):
            assert LINUX_LIBRARIES.fullmatch(entry.needed), name
        for _, versions in elf.get_section_by_name(".gnu.version_r").iter_versions():
            for family, number in (version.name.split("_", 1) for version in versions):
                assert tuple(map(int, number.split("."))) <= newest[family], name


@pytest.mark.parametrize("tag", tagged("macosx"))
def test_macos_binaries_suit_the_tag_and_are_signed(tag, tmp_path):
    _, major, minor, machine = tag.split("_", 3)
    binaries = members(tag, b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")
    assert "fluxoid/_portable/fluxoid" in binaries
    for name, data in binaries.items():
        (tmp_path / "binary").write_bytes(data)
        [own] = [header for header in MachO(tmp_path / "binary", allow_unknown_load_commands=True).headers
                 if mach_o.CPU_TYPE_NAMES[header.header.cputype].lower() == machine]
        loads = {load.cmd: command for load, command, _ in own.commands}
        oldest = (loads[mach_o.LC_BUILD_VERSION].minos if mach_o.LC_BUILD_VERSION in loads
                  else loads[mach_o.LC_VERSION_MIN_MACOSX].version)
        assert oldest <= int(major) << 16 | int(minor) << 8, name
        for _, _, library in own.walkRelocatables():
            assert library.startswith(("/usr/lib/", "/System/Library/")), name
        # Apple silicon runs no code without a signature that fits it.
        if machine == "arm64":
            assert_signed(data[own.offset:], loads[mach_o.LC_CODE_SIGNATURE].dataoff, name)


def assert_signed(image, start, name):
    """The signature's code directory holds a hash of each page before it."""
    [count] = struct.unpack_from(">I", image, start + 8)
    slots = dict(struct.iter_unpack(">II", image[start + 12:start + 12 + 8 * count]))
    directory = start + slots[0]
    hashes, _, _, pages, limit, size, kind, _, shift = struct.unpack_from(">5I4B", image, directory + 16)
    assert limit == start and pages == -(-limit >> shift), name
    for page in range(pages):
        digest = hashlib.new({1: "sha1", 2: "sha256"}[kind], image[page << shift:min(limit, page + 1 << shift)])
        assert digest.digest() == image[directory + hashes + size * page:][:size], name


def test_windows_binaries_need_only_windows():
    natives = []
    for name, data in members("win_amd64", b"MZ").items():
        image = pefile.PE(data=data, fast_load=True)
        # A managed assembly has a header for the runtime.
        if image.OPTIONAL_HEADER.DATA_DIRECTORY[pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR"]].Size:
            continue
        natives.append(name)
        assert image.FILE_HEADER.Machine == pefile.MACHINE_TYPE["IMAGE_FILE_MACHINE_AMD64"], name
        image.parse_data_directories([pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]])
        for entry in getattr(image, "DIRECTORY_ENTRY_IMPORT", []):
            assert WINDOWS_LIBRARIES.fullmatch(entry.dll.decode().lower()), name
    assert "fluxoid/_portable/coreclr.dll" in natives


@pytest.mark.parametrize("tag", WHEELS)
def test_a_wheel_is_fit_to_publish(tag):
    assert WHEELS[tag].stat().st_size < LARGEST_BYTES
    files = members(tag)
    assert len({name.lower() for name in files}) == len(files)
    assert not any(str(ROOT).encode() in data for data in files.values())
    about = {name.split("/")[-1]: data.decode() for name, data in files.items() if ".dist-info/" in name}
    metadata = email.message_from_string(about["METADATA"])
    assert f"<Version>{metadata['Version']}</Version>" in (ROOT / "Directory.Build.props").read_text()
    assert metadata["Summary"] and metadata.get_payload() and "Permission is hereby granted" in about["LICENSE"]
    assert f"Tag: py3-none-{tag}\n" in about["WHEEL"]

    libraries = json.loads(files["fluxoid/_portable/Fluxoid.Portable.deps.json"])["libraries"]
    bundled = [key.split("/")[0].removeprefix("runtimepack.") for key in libraries if not key.startswith("Fluxoid")]
    for name in [*bundled, "SkiaSharp", "YamlDotNet", "DejaVu", "preact"]:
        assert name in about["THIRD-PARTY-NOTICES.txt"]


@pytest.mark.parametrize("tag", tagged("m"))
def test_the_command_is_installed_as_a_program(tag):
    with zipfile.ZipFile(WHEELS[tag]) as wheel:
        assert wheel.getinfo("fluxoid/_portable/fluxoid").external_attr >> 16 & 0o111 == 0o111
