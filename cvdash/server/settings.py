"""A server's settings, each read from the environment variable `CVDASH_<NAME>`."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Self
from urllib.parse import quote, unquote

import redis
from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from cvdash.analysis.workers import cores
from cvdash.scenario import InputError
from cvdash.scenario.errors import show

# Beyond this, a worker's memory costs more than its core brings: each already computes on several threads.
_MOST_DEFAULT_WORKERS = 4
_FRAME_ANCESTOR = re.compile(r"'self'|\*|(https?://)?(\*\.)?[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:([0-9]+|\*))?")


def _makes_a_connection(url: str) -> bool:
    try:
        pool = redis.ConnectionPool.from_url(url)
        pool.make_connection()
    except Exception:  # Each option fails in its own way.
        return False
    # The cache holds bytes, which must not be decoded.
    return not pool.get_encoder().decode_responses


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True)

    host: str = "127.0.0.1"
    port: int = Field(default=8050, ge=0, le=65535)
    workers: int = Field(default=min(cores(), _MOST_DEFAULT_WORKERS), ge=1)
    path_prefix: str = ""
    redis_url: str = ""
    cache_mb: int = Field(default=48, ge=0)
    max_particles: int = Field(default=20_000, ge=10)
    max_work: int = Field(default=5_000, ge=100)
    max_map_cells: int = Field(default=40_000, ge=4)
    max_upload_mb: int = Field(default=50, ge=1)
    lessons_dir: Path | None = None
    frame_ancestors: str = ""
    rooms: bool = True
    rooms_url: str = ""
    data_dir: Path | None = None
    proxies: int = Field(default=0, ge=0)

    @field_validator("host")
    @classmethod
    def _without_brackets(cls, host: str) -> str:
        return host.removeprefix("[").removesuffix("]")

    @field_validator("path_prefix")
    @classmethod
    def _as_in_an_address(cls, prefix: str) -> str:
        """With one leading slash, and with escapes, since it goes into the pages as it is."""
        if not prefix.strip("/"):
            return ""
        parts = unquote(prefix).strip("/").split("/")
        if {"", ".", ".."} & set(parts) or re.search(r"[?#\\]", prefix):
            raise ValueError("it must be only the path of an address, such as /voters or /user/ada@example.edu")
        return "".join("/" + quote(part, safe="@+:,=") for part in parts)

    @field_validator("frame_ancestors")
    @classmethod
    def _sources_of_a_policy(cls, text: str) -> str:
        """They go into a header as they are, so nothing else may pass."""
        sites = ["'self'" if site == "self" else site.removesuffix("/") for site in text.replace(",", " ").split()]
        if not all(_FRAME_ANCESTOR.fullmatch(site) for site in sites):
            raise ValueError("it must list sites, such as https://huggingface.co or https://*.example.edu")
        return " ".join(sites)

    @field_validator("redis_url", "rooms_url")
    @classmethod
    def _usable_by_redis(cls, url: str) -> str:
        """Redis's client would find a bad option only at the first request. Nothing connects here."""
        if not url:
            return url
        address, _, query = url.partition("?")
        if not _makes_a_connection(address):
            raise ValueError("it must be like redis://host:6379/0")
        for option in filter(None, query.split("&")):
            if not _makes_a_connection(f"{address}?{option}"):
                raise ValueError(f"its option {show(option.partition('=')[0])} is unknown, or has a bad value")
        return url

    @classmethod
    def from_environment(cls, flags: Mapping[str, object] | None = None) -> Self:
        """Flags that are given beat the environment. `PORT` is what hosting platforms set."""
        sources = {"PORT": "port"} | {f"CVDASH_{name.upper()}": name for name in cls.model_fields}
        # Kubernetes sets this to the address of a service that is named cvdash.
        if "://" in os.environ.get("CVDASH_PORT", ""):
            del sources["CVDASH_PORT"]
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
