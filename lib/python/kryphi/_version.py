"""The release, which is that of meson.build."""

VERSION = "0.1.0"
