"""Builds the Go programs into the wheel, for the platform that GOOS and GOARCH name."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The programs are static, so one wheel serves both of Linux's C libraries.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}
LICENCES = ["LICENSE", "NOTICE", "data/LICENSE-Apache-2.0.txt"]
SOURCES = ["go.mod", "go.sum", "api", "cmd", "data", "formats", "internal", "jpnt", "openapi", "phoneme"]
SOURCES_IN_SDIST = "go"


class GoPrograms(BuildHookInterface):  # type: ignore[type-arg]
    scratch: str | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        module = self.module()
        if self.target_name == "sdist":
            for name in [*SOURCES, "LICENSE", "NOTICE"]:
                build_data["force_include"][str(module / name)] = f"{SOURCES_IN_SDIST}/{name}"
            return

        platform = "/".join(go(module, "env", "GOOS", "GOARCH").split())
        if platform not in PLATFORMS:
            raise SystemExit(f"jpserve has no wheel for {platform}, only for {', '.join(PLATFORMS)}")
        build_data.update(pure_python=False, tag=f"py3-none-{PLATFORMS[platform]}")
        for name in LICENCES:
            build_data["extra_metadata"][str(module / name)] = Path(name).name

        if version == "editable":
            programs = Path(self.root, "src", "jpserve", "bin")
        else:
            self.scratch = tempfile.mkdtemp()
            programs = Path(self.scratch)
            build_data["force_include"][self.scratch] = "jpserve/bin"
        go(module, "build", "-buildvcs=false", "-ldflags=-s -w", "-o", f"{programs}{os.sep}", "./cmd/...")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.scratch:
            shutil.rmtree(self.scratch)

    def module(self) -> Path:
        for directory in Path(self.root, SOURCES_IN_SDIST), Path(self.root).parent:
            if (directory / "cmd" / "jpserve").is_dir():
                return directory
        raise SystemExit("jpserve's Go sources are missing: build python/ inside a whole checkout, or from an sdist")


def go(module: Path, *args: str) -> str:
    if not shutil.which("go"):
        raise SystemExit(
            "Building jpserve from source needs Go 1.26 or later, and `go` is not on PATH. "
            "Install it from https://go.dev/dl/, or install a wheel of jpserve, which needs no Go."
        )
    environment = {**os.environ, "CGO_ENABLED": "0"}
    return subprocess.run(
        ["go", *args], cwd=module, env=environment, check=True, stdout=subprocess.PIPE
    ).stdout.decode()
