/* The text that goes with a failure. */
#ifndef KRY_MESSAGE_H
#define KRY_MESSAGE_H

#include <kryphi/status.h>

typedef struct {
    char text[384];
} kry_message;

/* Formats the message and returns the status, so that a failure is one statement. */
kryphi_status kry_fail(kry_message *message, kryphi_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Leaves the function with the status of a call that failed. */
#define KRY_TRY(call)                                                                                                  \
    do {                                                                                                               \
        const kryphi_status tried = (call);                                                                            \
        if (tried != KRYPHI_OK)                                                                                        \
            return tried;                                                                                              \
    } while (0)

#endif
