"""A server's settings, each read from the environment variable `CVDASH_<NAME>`."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from cvdash.analysis.workers import cores
from cvdash.scenario import InputError
from cvdash.scenario.errors import show

# Beyond this, a worker's memory costs more than its core brings: each already computes on several threads.
_MOST_DEFAULT_WORKERS = 4
_FRAME_ANCESTOR = re.compile(r"'self'|\*|(https?://)?(\*\.)?[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:([0-9]+|\*))?")


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True)

    host: str = "127.0.0.1"
    port: int = Field(default=8050, ge=0, le=65535)
    workers: int = Field(default=min(cores(), _MOST_DEFAULT_WORKERS), ge=1)
    path_prefix: str = Field(default="", pattern=r"^[A-Za-z0-9_./-]*$")
    redis_url: str = Field(default="", pattern=r"^((rediss?|unix)://.*)?$")
    cache_mb: int = Field(default=48, ge=0)
    max_particles: int = Field(default=20_000, ge=10)
    max_work: int = Field(default=5_000, ge=100)
    max_map_cells: int = Field(default=40_000, ge=4)
    max_upload_mb: int = Field(default=50, ge=1)
    lessons_dir: Path | None = None
    frame_ancestors: str = ""

    @field_validator("path_prefix")
    @classmethod
    def _one_leading_slash(cls, prefix: str) -> str:
        return "/" + prefix.strip("/") if prefix.strip("/") else ""

    @field_validator("frame_ancestors")
    @classmethod
    def _sources_of_a_policy(cls, text: str) -> str:
        """They go into a header as they are, so nothing else may pass."""
        sites = ["'self'" if site == "self" else site.removesuffix("/") for site in text.replace(",", " ").split()]
        if not all(_FRAME_ANCESTOR.fullmatch(site) for site in sites):
            raise ValueError("it must list sites, such as https://huggingface.co or https://*.example.edu")
        return " ".join(sites)

    @field_validator("redis_url")
    @classmethod
    def _has_a_usable_port(cls, url: str) -> str:
        try:
            _ = urlsplit(url).port
        except ValueError:
            raise ValueError("it must be like redis://host:6379/0") from None
        return url

    @classmethod
    def from_environment(cls, flags: Mapping[str, object] | None = None) -> Self:
        """Flags that are given beat the environment. `PORT` is what hosting platforms set."""
        sources = {"PORT": "port"} | {f"CVDASH_{name.upper()}": name for name in cls.model_fields}
        given: dict[str, tuple[str, object]] = {
            name: (variable, os.environ[variable]) for variable, name in sources.items() if os.environ.get(variable)
        }
        given |= {name: (f"--{name}", value) for name, value in (flags or {}).items() if value is not None}
        try:
            return cls.model_validate({name: value for name, (_, value) in given.items()})
        except ValidationError as error:
            problem = error.errors()[0]
            source, value = given[str(problem["loc"][0])]
            reason = problem["msg"].removeprefix("Value error, ")
            # An address can hold a password.
            quoted = "not valid" if source.endswith("URL") else show(value)
            raise InputError(source, f"{source} is {quoted}. {reason[0].upper()}{reason[1:]}.") from None
