"""Where the repository and the site are, as far as the environment or git can tell."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

# A remote is https://host/path, ssh://git@host:22/path or git@host:path. A password is left out.
REMOTE = re.compile(r"(?:\w+://)?(?:[^/]*@)?(?P<host>[\w.-]+)(?::\d+(?=/))?[:/](?P<path>.+)")
KNOWN_HOSTS = ["github.com", "gitlab.com"]  # those whose pages the theme and Binder can link to
LABORATORY = "book/laboratory.html"  # within the site


@dataclass(frozen=True)
class Repository:
    host: str
    path: str  # such as owner/name
    revision: str

    @property
    def url(self) -> str:
        return f"https://{self.host}/{self.path}"


def find_repository(root: Path) -> Repository | None:
    """From the variables that GitHub Actions sets, or else from the remote called origin."""
    if path := os.environ.get("GITHUB_REPOSITORY"):
        remote = f"{os.environ.get('GITHUB_SERVER_URL', 'https://github.com')}/{path}"
    else:
        remote = git(root, "remote", "get-url", "origin")
    found = REMOTE.fullmatch(remote)
    if not found or found["host"] not in KNOWN_HOSTS:
        return None
    revision = os.environ.get("GITHUB_SHA") or git(root, "branch", "--show-current") or "HEAD"
    return Repository(found["host"], found["path"].strip("/").removesuffix(".git"), revision)


def find_site(repository: Repository | None) -> str | None:
    """From TROPHICLAB_SITE, or else where GitHub Pages puts a repository's site."""
    if site := os.environ.get("TROPHICLAB_SITE"):
        if not re.fullmatch(r"https?://[^\s\"'\\]+", site):
            raise ValueError(f"TROPHICLAB_SITE is {site!r}; give an address that starts https://.")
        return site.rstrip("/")
    if repository is None or repository.host != "github.com":
        return None
    owner, _, name = repository.path.partition("/")
    domain = f"{owner.lower()}.github.io"
    return f"https://{domain}" if name.lower() == domain else f"https://{domain}/{name}"


def git(root: Path, *arguments: str) -> str:
    """What it prints, or nothing if git is missing or the book is not a repository of its own."""
    if not (root / ".git").exists():
        return ""
    try:
        done = subprocess.run(["git", *arguments], cwd=root, capture_output=True, text=True)
    except FileNotFoundError:
        return ""
    return done.stdout.strip()
