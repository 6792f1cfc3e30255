/* A counter that anyone can add to. counter.abi.json describes it to other tools. */

#include "r55.h"

/* The start of each signature's Keccak-256 hash, as `cast sig` gives it. */
#define COUNT 0x06661abd     /* count() */
#define ADD 0x7b881196       /* add(uint64) */
#define TOO_LARGE 0x637aafff /* TooLarge(uint64) */

/* The hash of Added(address,uint64). */
static const uint8_t ADDED[32] = {0xfb, 0x7c, 0x82, 0xa1, 0x13, 0x24, 0x5a, 0xc1, 0x7e, 0xbf, 0x3e,
                                  0xb4, 0xa2, 0xe5, 0x76, 0x3f, 0x55, 0x1f, 0x70, 0xae, 0x25, 0xaa,
                                  0x75, 0x36, 0x7b, 0xaa, 0x16, 0x41, 0xa7, 0x9e, 0x05, 0x28};

static const r55_word COUNT_SLOT = {{0}};

/* The ABI puts a number's highest byte first. */
static void encode(uint8_t *bytes, size_t len, uint64_t number) {
    for (; len > 0; number >>= 8) {
        bytes[--len] = (uint8_t)number;
    }
}

/* Reverts if the number does not fit, as Solidity does. */
static uint64_t decode(const uint8_t *bytes, size_t len) {
    uint64_t number = 0;
    for (size_t i = 0; i < len; i++) {
        if (number >> 56) {
            r55_revert(NULL, 0);
        }
        number = number << 8 | bytes[i];
    }
    return number;
}

static void refuse_ether(void) {
    r55_word value;
    r55_call_value(&value);
    if (value.limbs[0] | value.limbs[1] | value.limbs[2] | value.limbs[3]) {
        r55_revert(NULL, 0);
    }
}

static uint64_t read_call_data(size_t offset, size_t len) {
    uint8_t bytes[32];
    if (r55_call_data_size() < offset + len) {
        r55_revert(NULL, 0);
    }
    r55_call_data_copy(bytes, offset, len);
    return decode(bytes, len);
}

static uint64_t load_count(void) {
    r55_word count;
    r55_sload(&COUNT_SLOT, &count);
    return count.limbs[0];
}

static void store_count(uint64_t count) {
    r55_sstore(&COUNT_SLOT, &(r55_word){{count}});
}

static void add(uint64_t amount) {
    uint64_t count = load_count();
    if (amount > UINT64_MAX - count) {
        uint8_t error[4 + 32];
        encode(error, 4, TOO_LARGE);
        encode(error + 4, 32, UINT64_MAX - count);
        r55_revert(error, sizeof error);
    }
    store_count(count + amount);

    r55_address caller;
    r55_caller(&caller);
    uint8_t topics[2][32] = {{0}};
    memcpy(topics[0], ADDED, sizeof ADDED);
    memcpy(topics[1] + 12, &caller, sizeof caller);
    uint8_t data[32];
    encode(data, sizeof data, count + amount);
    r55_log2(data, sizeof data, topics);
}

void r55_construct(uint64_t arguments) {
    uint8_t start[32];
    refuse_ether();
    if (r55_code_size() < arguments + sizeof start) {
        r55_revert(NULL, 0);
    }
    r55_code_copy(start, arguments, sizeof start);
    store_count(decode(start, sizeof start));
    r55_deploy();
}

void _start(void) {
    uint8_t output[32];
    refuse_ether();
    switch (read_call_data(0, 4)) {
    case COUNT:
        encode(output, sizeof output, load_count());
        r55_return(output, sizeof output);
    case ADD:
        add(read_call_data(4, 32));
        r55_stop();
    default:
        r55_revert(NULL, 0);
    }
}
