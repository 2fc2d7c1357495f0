#include "decoder.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_CHARACTER = 4,
    REPLACEMENT = 0xFFFD
};

static const char *read_error(gzFile file)
{
    int code = Z_OK;
    (void)gzerror(file, &code);
    switch (code) {
    case Z_OK:
        return NULL;
    case Z_ERRNO:
        return strerror(errno);
    case Z_MEM_ERROR:
        return "out of memory";
    case Z_BUF_ERROR:
        return "the gzip data are cut short; fetch or compress the file again";
    default:
        return "the gzip data are damaged; fetch or compress the file again";
    }
}

/* How many bytes are at hand: a whole character, unless the file ends first. */
static int fill(decoder *source)
{
    const int left = source->end - source->next;
    if (left >= LONGEST_CHARACTER || source->error || gzeof(source->file))
        return left;
    memmove(source->bytes, source->bytes + source->next, (size_t)left);
    const int got = gzread(source->file, source->bytes + left, (unsigned)(DECODER_BUFFER - left));
    source->error = read_error(source->file);
    source->next = 0;
    source->end = source->error ? 0 : left + got;
    return source->end;
}

static uint32_t unit_at(const decoder *source, int offset)
{
    const unsigned char *at = source->bytes + source->next + offset;
    uint32_t value = 0;
    for (int i = 0; i < source->unit; i++)
        value = value << 8 | at[source->big_endian ? i : source->unit - 1 - i];
    return value;
}

/* UTF-32 and UTF-16 show in the first character, which is a byte-order mark or ASCII padded with zero bytes. */
static void detect_encoding(decoder *source)
{
    const int size = fill(source);
    for (source->unit = 4; source->unit > 1; source->unit /= 2)
        for (int order = 0; order < 2 && source->unit <= size; order++) {
            source->big_endian = order;
            const uint32_t first = unit_at(source, 0);
            if (first == 0xFEFF || first < 0x80)
                return;
        }
}

bool decoder_open(decoder *source, const char *path)
{
    const int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    *source = (decoder){.file = descriptor >= 0 ? gzdopen(descriptor, "rb") : NULL};
    if (source->file) {
        detect_encoding(source);
        return true;
    }
    source->error = strerror(errno);
    if (descriptor >= 0)
        (void)close(descriptor);
    return false;
}

void decoder_close(decoder *source)
{
    (void)gzclose(source->file);
}

/* The length of the UTF-8 sequence of several bytes that starts here, or 0. */
static int decode_sequence(const unsigned char *at, int left, uint32_t *character)
{
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const int length = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
    if (at[0] < 0xC0 || at[0] > 0xF4 || length > left)
        return 0;
    *character = at[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        *character = *character << 6 | (at[i] & 0x3FU);
    }
    return *character >= least[length] ? length : 0;
}

static uint32_t next_narrow(decoder *source, int left)
{
    const unsigned char *at = source->bytes + source->next;
    uint32_t character = 0;
    const int length = decode_sequence(at, left, &character);
    source->next += length ? length : 1;
    if (length)
        return character;
    /* Where Latin-1 has control characters, other code pages have punctuation. */
    return at[0] >= 0x80 && at[0] < 0xA0 ? REPLACEMENT : at[0];
}

static uint32_t next_wide(decoder *source, int left)
{
    const uint32_t first = unit_at(source, 0);
    const uint32_t second = source->unit == 2 && left >= 4 ? unit_at(source, 2) : 0;
    const bool pair = (first & 0xFC00) == 0xD800 && (second & 0xFC00) == 0xDC00;
    source->next += pair ? 4 : source->unit;
    return pair ? 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF)) : first;
}

int32_t decoder_next(decoder *source)
{
    const int left = fill(source);
    if (left < source->unit) {
        if (left > 0)
            source->error = "the file ends in the middle of a character";
        return DECODER_END;
    }
    const uint32_t character = source->unit == 1 ? next_narrow(source, left) : next_wide(source, left);
    const bool valid = character < 0xD800 || (character > 0xDFFF && character <= 0x10FFFF);
    return valid ? (int32_t)character : REPLACEMENT;
}

size_t decoder_copy_plain(decoder *source, char *text, size_t room)
{
    const unsigned char *at = source->bytes + source->next;
    const size_t left = source->unit == 1 ? (size_t)(source->end - source->next) : 0;
    size_t count = 0;
    for (; count < room && count < left && at[count] >= ' ' && at[count] <= '~'; count++)
        text[count] = (char)at[count];
    source->next += (int)count;
    return count;
}
