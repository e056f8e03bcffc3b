/* A WAV file is a list of chunks, of which "fmt " describes the samples and "data" holds them.

   This reads integers of 8 to 32 bits, floats, A-law and mu-law, with any number of channels, from
   RIFF, RIFX (big-endian) and RF64 files. It trusts no length: recorders that stream or were cut
   off leave wrong ones, and then the samples run to the end of the file. */
#include "wav.h"

#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PCM = 1, IEEE_FLOAT = 3, A_LAW = 6, MU_LAW = 7, EXTENSIBLE = 0xfffe };
enum { RIFF_HEADER = 12, CHUNK_HEADER = 8, PLAIN_FORMAT = 16, EXTENSIBLE_FORMAT = 40 };

typedef struct {
    const unsigned char *start;
    size_t length;
    bool big_endian;
} Bytes;

typedef struct {
    uint64_t encoding;
    size_t channels, width; /* bytes of one channel's sample */
} Format;

static uint64_t integer_at(Bytes bytes, size_t offset, size_t width) {
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++)
        value = value << 8 | bytes.start[offset + (bytes.big_endian ? i : width - 1 - i)];
    return value;
}

static bool has_tag(Bytes bytes, size_t offset, const char *tag) {
    return offset + 4 <= bytes.length && memcmp(bytes.start + offset, tag, 4) == 0;
}

/* The body of the first chunk with this tag; its `start` is NULL if there is none. */
static Bytes find_chunk(Bytes file, const char *tag) {
    for (size_t at = RIFF_HEADER; at + CHUNK_HEADER <= file.length;) {
        size_t body = at + CHUNK_HEADER, left = file.length - body;
        size_t length = (size_t)integer_at(file, at + 4, 4);
        bool wanted = has_tag(file, at, tag);
        if (length > left || (wanted && length == 0))
            length = left;
        if (wanted)
            return (Bytes){file.start + body, length, file.big_endian};
        /* A chunk of odd length is followed by a zero, which some writers forget. */
        at = body + length;
        if (length % 2 && at < file.length && file.start[at] == 0)
            at++;
    }
    return (Bytes){NULL, 0, false};
}

static const char *read_format(Bytes chunk, Format *format, double *rate) {
    if (chunk.length < PLAIN_FORMAT)
        return "its format chunk is missing or cut short";
    format->encoding = integer_at(chunk, 0, 2);
    if (format->encoding == EXTENSIBLE && chunk.length >= EXTENSIBLE_FORMAT)
        format->encoding = integer_at(chunk, 24, 4);
    format->channels = (size_t)integer_at(chunk, 2, 2);
    *rate = (double)integer_at(chunk, 4, 4);
    if (format->channels == 0 || *rate == 0)
        return "its header gives no channels or no sample rate";
    /* The frame's size counts, not the bits: 20 or 24 of them may sit at the top of 32. */
    format->width = (size_t)integer_at(chunk, 12, 2) / format->channels;

    bool companded = format->encoding == A_LAW || format->encoding == MU_LAW;
    if ((format->encoding == PCM && format->width >= 1 && format->width <= 4) ||
        (format->encoding == IEEE_FLOAT && (format->width == 4 || format->width == 8)) ||
        (companded && format->width == 1))
        return NULL;
    return "its samples are compressed or of an unusual size; convert it to 16-bit PCM, "
           "as with `ffmpeg -i FILE out.wav`";
}

static double decode_float(uint64_t bits, size_t width) {
    uint32_t low = (uint32_t)bits;
    float narrow = 0;
    double wide = 0;
    memcpy(&narrow, &low, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return width == sizeof narrow ? narrow : wide;
}

/* ITU-T G.711: a sign, three bits of exponent and four of mantissa, some of them inverted. */
static double decode_companded(uint64_t bits, bool a_law) {
    int code = (int)bits ^ (a_law ? 0xd5 : 0xff);
    int exponent = code >> 4 & 7, mantissa = code & 15, level = 0;
    if (!a_law)
        level = ((8 * mantissa + 132) << exponent) - 132;
    else
        level = exponent ? (8 * mantissa + 132) << exponent : 16 * mantissa + 8;
    return (code & 0x80 ? -level : level) / 32768.0;
}

static double decode(uint64_t bits, Format format) {
    if (format.encoding == IEEE_FLOAT)
        return decode_float(bits, format.width);
    if (format.encoding != PCM)
        return decode_companded(bits, format.encoding == A_LAW);
    double value = ldexp((double)bits, 1 - 8 * (int)format.width);
    if (format.width == 1) /* the one unsigned size */
        return value - 1;
    return value < 1 ? value : value - 2;
}

static const char *read_samples(Bytes data, Format format, Sound *sound) {
    sound->count = data.length / (format.channels * format.width);
    if (sound->count == 0)
        return "it holds no samples";
    sound->samples = calloc(sound->count, sizeof(double));
    if (!sound->samples)
        return "it is too long for this machine's memory";
    for (size_t i = 0; i < sound->count * format.channels; i++) {
        double sample = decode(integer_at(data, i * format.width, format.width), format);
        if (!(fabs(sample) <= 1e30))
            return "it holds a sample that is infinite, not a number or absurdly large";
        sound->samples[i / format.channels] += sample / (double)format.channels;
    }
    return NULL;
}

static bool is_wav(Bytes file) {
    return (has_tag(file, 0, "RIFF") || has_tag(file, 0, "RIFX") || has_tag(file, 0, "RF64")) &&
           has_tag(file, 8, "WAVE");
}

static const char *parse(Bytes file, Sound *sound) {
    if (!is_wav(file))
        return "it is not a WAV file; convert it, as with `ffmpeg -i FILE out.wav`";
    file.big_endian = has_tag(file, 0, "RIFX");
    Format format;
    const char *problem = read_format(find_chunk(file, "fmt "), &format, &sound->rate);
    if (problem)
        return problem;

    /* RF64 keeps the length of the data in a chunk of its own. */
    Bytes data = find_chunk(file, "data"), lengths = find_chunk(file, "ds64");
    uint64_t length = lengths.length >= 16 ? integer_at(lengths, 8, 8) : 0;
    if (length > 0 && length < data.length)
        data.length = (size_t)length;
    return read_samples(data, format, sound);
}

/* Reads without seeking, so that a pipe will do, and stops early at what is no WAV file. */
static const char *read_all(FILE *stream, unsigned char **buffer, size_t *length) {
    for (size_t room = 1 << 16;; room *= 2) {
        unsigned char *larger = realloc(*buffer, room);
        if (!larger)
            return "it is too long for this machine's memory";
        *buffer = larger;
        *length += fread(larger + *length, 1, room - *length, stream);
        if (*length < room || !is_wav((Bytes){larger, *length, false}))
            return ferror(stream) ? strerror(errno) : NULL;
    }
}

const char *wav_read(const char *path, Sound *sound) {
    *sound = (Sound){NULL, 0, 0};
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return strerror(errno);
    unsigned char *buffer = NULL;
    size_t length = 0;
    const char *problem = read_all(stream, &buffer, &length);
    (void)fclose(stream);
    if (!problem)
        problem = parse((Bytes){buffer, length, false}, sound);
    free(buffer);
    return problem;
}

/* Little-endian. The caller asks the stream for errors. */
static void put_integer(FILE *stream, uint64_t value, int width) {
    for (int i = 0; i < width; i++)
        (void)fputc((int)(value >> 8 * i & 0xff), stream);
}

const char *wav_write(const char *path, const Sound *sound) {
    uint64_t rate = (uint64_t)sound->rate, data = 2 * (uint64_t)sound->count;
    uint64_t length = RIFF_HEADER + CHUNK_HEADER + PLAIN_FORMAT + data;
    if (length > UINT32_MAX)
        return "the sound is too long for a WAV file";
    FILE *stream = fopen(path, "wb");
    if (!stream)
        return strerror(errno);
    (void)fputs("RIFF", stream);
    put_integer(stream, length, 4);
    (void)fputs("WAVEfmt ", stream);
    put_integer(stream, PLAIN_FORMAT, 4);
    put_integer(stream, PCM, 2);
    put_integer(stream, 1, 2); /* channels */
    put_integer(stream, rate, 4);
    put_integer(stream, 2 * rate, 4); /* bytes in a second */
    put_integer(stream, 2, 2);        /* bytes in a frame */
    put_integer(stream, 16, 2);       /* bits in a sample */
    (void)fputs("data", stream);
    put_integer(stream, data, 4);
    for (size_t n = 0; n < sound->count; n++)
        put_integer(stream, (uint64_t)lround(fmax(fmin(32768 * sound->samples[n], 32767), -32768)),
                    2);
    bool failed = ferror(stream);
    return fclose(stream) != 0 || failed ? strerror(errno) : NULL;
}
