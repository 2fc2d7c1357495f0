/* The release of these headers. kryphi_version gives that of the library, which may be a later one. */
#ifndef KRYPHI_VERSION_H
#define KRYPHI_VERSION_H

#define KRYPHI_VERSION_MAJOR 0
#define KRYPHI_VERSION_MINOR 1
#define KRYPHI_VERSION_PATCH 1
#define KRYPHI_VERSION_STRING "0.1.1"

/* Whether the headers are of this release or a later one. It also serves in #if. */
#define KRYPHI_VERSION_AT_LEAST(major, minor, patch)                                                                   \
    (KRYPHI_VERSION_MAJOR != (major)   ? KRYPHI_VERSION_MAJOR > (major)                                                \
     : KRYPHI_VERSION_MINOR != (minor) ? KRYPHI_VERSION_MINOR > (minor)                                                \
                                       : KRYPHI_VERSION_PATCH >= (patch))

#endif
