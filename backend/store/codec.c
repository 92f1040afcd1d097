/* Encodes and decodes whole numbers as LEB128, and lists of figures as differences. gridcon-db(5)
 * describes the encoding. */
#include "backend/store/codec.h"

#include <string.h>

#include "backend/market/outcome.h"

enum { LONGEST_VARINT = 10 };

/* This bound keeps sums and differences of ten-thousandths within 64 bits. */
#define LARGEST_UNITS 1e18

static unsigned char *make_room(Codec *codec, int numbers)
{
    size_t needed = codec->at + (size_t)numbers * LONGEST_VARINT;
    if (needed > codec->size) {
        unsigned char *bytes = arena_alloc(codec->arena, codec->size = 2 * needed, 1);
        codec->bytes = codec->at ? memcpy(bytes, codec->bytes, codec->at) : bytes;
    }
    return codec->bytes + codec->at;
}

static unsigned char *put_varint(unsigned char *out, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
        *out++ = (unsigned char)(value | 0x80);
    *out++ = (unsigned char)value;
    return out;
}

static int64_t to_units(double value)
{
    double units = clamp(value * UNITS_PER_ONE, -LARGEST_UNITS, LARGEST_UNITS);
    return (int64_t)(units < 0 ? units - 0.5 : units + 0.5);
}

/* Neighbouring nodes have similar prices, so each value is stored as its difference from the one before. A
 * difference of zero is followed by the count of further zeros. */
static unsigned char *put_values(unsigned char *out, const double *values, int count)
{
    int64_t before = 0;
    for (int i = 0; i < count;) {
        int64_t units = to_units(values[i]), step = units - before;
        int first = i++;
        out = put_varint(out, step < 0 ? ~((uint64_t)step << 1) : (uint64_t)step << 1);
        while (step == 0 && i < count && values[i] == values[first])
            i++;
        out = step == 0 ? put_varint(out, (uint64_t)(i - first - 1)) : out;
        before = units;
    }
    return out;
}

static uint64_t get_varint(Codec *in)
{
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && in->at < in->size; shift += 7) {
        value |= (uint64_t)(in->bytes[in->at] & 0x7F) << shift;
        if (in->bytes[in->at++] < 0x80)
            return value;
    }
    in->ok = false;
    return 0;
}

static int get_count(Codec *in, int most)
{
    uint64_t value = get_varint(in);
    in->ok = in->ok && most >= 0 && value <= (uint64_t)most;
    return in->ok ? (int)value : 0;
}

static void get_values(Codec *in, double *values, int count)
{
    uint64_t units = 0;
    for (int i = 0; i < count && in->ok;) {
        uint64_t code = get_varint(in);
        units += code & 1 ? ~(code >> 1) : code >> 1;
        for (int repeats = code == 0 ? get_count(in, count - i - 1) : 0; repeats >= 0; repeats--)
            values[i++] = (double)(int64_t)units / UNITS_PER_ONE;
    }
}

static void put_one(Codec *codec, uint64_t value)
{
    const unsigned char *end = put_varint(make_room(codec, 1), value);
    codec->at = (size_t)(end - codec->bytes);
}

void codec_count(Codec *codec, int *value, int most)
{
    if (codec->reading)
        *value = get_count(codec, most);
    else
        put_one(codec, (uint64_t)*value);
}

void codec_time(Codec *codec, int64_t *value)
{
    if (codec->reading)
        *value = (int64_t)get_varint(codec);
    else
        put_one(codec, (uint64_t)*value);
}

void codec_values(Codec *codec, double *values, int count)
{
    if (codec->reading) {
        get_values(codec, values, count);
        return;
    }
    const unsigned char *end = put_values(make_room(codec, count + 1), values, count);
    codec->at = (size_t)(end - codec->bytes);
}
