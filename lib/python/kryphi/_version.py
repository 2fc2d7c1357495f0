"""The release, which is that of meson.build and include/kryphi/version.h."""

VERSION = "0.1.1"
