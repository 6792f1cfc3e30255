/* The syscalls of R55, for GCC and Clang.
 *
 * One that is named after an EVM opcode has that opcode's number, meaning and price. A buffer of
 * length zero may be at any address, and an output may overlap an input. */

#ifndef R55_H
#define R55_H

#include <stddef.h>
#include <stdint.h>

/* A 256-bit number, with the lowest limb first. */
typedef struct {
    uint64_t limbs[4];
} r55_word;

/* In the order in which an address is written. */
typedef struct {
    uint8_t bytes[20];
} r55_address;

/* As the gas of a call: all that the 63/64 rule allows. */
#define R55_ALL_GAS UINT64_MAX

/* Marks a function that only deployment needs, which keeps it out of the deployed code. */
#define R55_CONSTRUCTOR __attribute__((section(".r55.constructor")))

/* Marks a variable that is deployed as the constructor leaves it. It must not be `const`. */
#define R55_IMMUTABLE __attribute__((used, section(".r55.immutables")))

/* Marks a large constant. It goes last, so that only calls which read it load its parts. */
#define R55_TABLE __attribute__((section(".r55.tables")))

#define R55_NO_RETURN __attribute__((noreturn))
#define R55_INLINE static inline __attribute__((always_inline))

/* Define this: each call starts here. End it with r55_stop, r55_return or r55_revert. */
R55_NO_RETURN void _start(void);

/* Define this if deployment has work to do, and end it with r55_deploy or r55_revert. The
 * constructor's arguments start at this offset for r55_code_copy.
 * Nothing calls it, so `retain` keeps it from --gc-sections. */
__attribute__((used, retain)) R55_CONSTRUCTOR R55_NO_RETURN void r55_construct(uint64_t arguments);

R55_INLINE uint64_t r55_syscall(uint64_t number, uint64_t a, uint64_t b, uint64_t c, uint64_t d,
                                uint64_t e) {
    register uint64_t t0 __asm__("t0") = number;
    register uint64_t a0 __asm__("a0") = a;
    register uint64_t a1 __asm__("a1") = b;
    register uint64_t a2 __asm__("a2") = c;
    register uint64_t a3 __asm__("a3") = d;
    register uint64_t a4 __asm__("a4") = e;
    __asm__ volatile("ecall" : "+r"(a0) : "r"(t0), "r"(a1), "r"(a2), "r"(a3), "r"(a4) : "memory");
    return a0;
}

#define R55_SYSCALL(number, a, b, c, d, e)                                                         \
    r55_syscall(number, (uint64_t)(a), (uint64_t)(b), (uint64_t)(c), (uint64_t)(d), (uint64_t)(e))

/* Ends the frame with success and no output. */
R55_INLINE R55_NO_RETURN void r55_stop(void) {
    R55_SYSCALL(0x00, 0, 0, 0, 0, 0);
    __builtin_unreachable();
}

/* What this frame's latest creation made, or else zero. */
R55_INLINE void r55_return_create_address(r55_address *out) {
    R55_SYSCALL(0x01, out, 0, 0, 0, 0);
}

R55_INLINE void r55_mul(const r55_word *a, const r55_word *b, r55_word *out) {
    R55_SYSCALL(0x02, a, b, out, 0, 0);
}

R55_INLINE void r55_div(const r55_word *a, const r55_word *b, r55_word *out) {
    R55_SYSCALL(0x04, a, b, out, 0, 0);
}

R55_INLINE void r55_sdiv(const r55_word *a, const r55_word *b, r55_word *out) {
    R55_SYSCALL(0x05, a, b, out, 0, 0);
}

R55_INLINE void r55_mod(const r55_word *a, const r55_word *b, r55_word *out) {
    R55_SYSCALL(0x06, a, b, out, 0, 0);
}

R55_INLINE void r55_smod(const r55_word *a, const r55_word *b, r55_word *out) {
    R55_SYSCALL(0x07, a, b, out, 0, 0);
}

R55_INLINE void r55_addmod(const r55_word *a, const r55_word *b, const r55_word *modulus,
                           r55_word *out) {
    R55_SYSCALL(0x08, a, b, modulus, out, 0);
}

R55_INLINE void r55_mulmod(const r55_word *a, const r55_word *b, const r55_word *modulus,
                           r55_word *out) {
    R55_SYSCALL(0x09, a, b, modulus, out, 0);
}

R55_INLINE void r55_exp(const r55_word *base, const r55_word *exponent, r55_word *out) {
    R55_SYSCALL(0x0A, base, exponent, out, 0, 0);
}

/* As a word, the hash is a number, so its last byte comes first. */
R55_INLINE void r55_keccak256(const void *data, uint64_t len, r55_word *out) {
    R55_SYSCALL(0x20, data, len, out, 0, 0);
}

R55_INLINE void r55_self_address(r55_address *out) {
    R55_SYSCALL(0x30, out, 0, 0, 0, 0);
}

R55_INLINE void r55_balance(const r55_address *account, r55_word *out) {
    R55_SYSCALL(0x31, account, out, 0, 0, 0);
}

R55_INLINE void r55_origin(r55_address *out) {
    R55_SYSCALL(0x32, out, 0, 0, 0, 0);
}

R55_INLINE void r55_caller(r55_address *out) {
    R55_SYSCALL(0x33, out, 0, 0, 0, 0);
}

R55_INLINE void r55_call_value(r55_word *out) {
    R55_SYSCALL(0x34, out, 0, 0, 0, 0);
}

R55_INLINE void r55_call_data_load(uint64_t offset, r55_word *out) {
    R55_SYSCALL(0x35, offset, out, 0, 0, 0);
}

R55_INLINE uint64_t r55_call_data_size(void) {
    return R55_SYSCALL(0x36, 0, 0, 0, 0, 0);
}

R55_INLINE void r55_call_data_copy(void *destination, uint64_t offset, uint64_t len) {
    R55_SYSCALL(0x37, destination, offset, len, 0, 0);
}

R55_INLINE uint64_t r55_code_size(void) {
    return R55_SYSCALL(0x38, 0, 0, 0, 0, 0);
}

R55_INLINE void r55_code_copy(void *destination, uint64_t offset, uint64_t len) {
    R55_SYSCALL(0x39, destination, offset, len, 0, 0);
}

R55_INLINE void r55_gas_price(r55_word *out) {
    R55_SYSCALL(0x3A, out, 0, 0, 0, 0);
}

R55_INLINE uint64_t r55_ext_code_size(const r55_address *account) {
    return R55_SYSCALL(0x3B, account, 0, 0, 0, 0);
}

R55_INLINE void r55_ext_code_copy(const r55_address *account, void *destination, uint64_t offset,
                                  uint64_t len) {
    R55_SYSCALL(0x3C, account, destination, offset, len, 0);
}

R55_INLINE uint64_t r55_return_data_size(void) {
    return R55_SYSCALL(0x3D, 0, 0, 0, 0, 0);
}

R55_INLINE void r55_return_data_copy(void *destination, uint64_t offset, uint64_t len) {
    R55_SYSCALL(0x3E, destination, offset, len, 0, 0);
}

R55_INLINE void r55_ext_code_hash(const r55_address *account, r55_word *out) {
    R55_SYSCALL(0x3F, account, out, 0, 0, 0);
}

R55_INLINE void r55_block_hash(const r55_word *number, r55_word *out) {
    R55_SYSCALL(0x40, number, out, 0, 0, 0);
}

R55_INLINE void r55_coinbase(r55_address *out) {
    R55_SYSCALL(0x41, out, 0, 0, 0, 0);
}

R55_INLINE void r55_timestamp(r55_word *out) {
    R55_SYSCALL(0x42, out, 0, 0, 0, 0);
}

R55_INLINE void r55_number(r55_word *out) {
    R55_SYSCALL(0x43, out, 0, 0, 0, 0);
}

R55_INLINE void r55_prev_randao(r55_word *out) {
    R55_SYSCALL(0x44, out, 0, 0, 0, 0);
}

R55_INLINE void r55_gas_limit(r55_word *out) {
    R55_SYSCALL(0x45, out, 0, 0, 0, 0);
}

R55_INLINE void r55_chain_id(r55_word *out) {
    R55_SYSCALL(0x46, out, 0, 0, 0, 0);
}

R55_INLINE void r55_self_balance(r55_word *out) {
    R55_SYSCALL(0x47, out, 0, 0, 0, 0);
}

R55_INLINE void r55_base_fee(r55_word *out) {
    R55_SYSCALL(0x48, out, 0, 0, 0, 0);
}

R55_INLINE void r55_blob_hash(const r55_word *index, r55_word *out) {
    R55_SYSCALL(0x49, index, out, 0, 0, 0);
}

R55_INLINE void r55_blob_base_fee(r55_word *out) {
    R55_SYSCALL(0x4A, out, 0, 0, 0, 0);
}

R55_INLINE void r55_slot_num(r55_word *out) {
    R55_SYSCALL(0x4B, out, 0, 0, 0, 0);
}

R55_INLINE void r55_sload(const r55_word *key, r55_word *out) {
    R55_SYSCALL(0x54, key, out, 0, 0, 0);
}

R55_INLINE void r55_sstore(const r55_word *key, const r55_word *value) {
    R55_SYSCALL(0x55, key, value, 0, 0, 0);
}

R55_INLINE uint64_t r55_gas(void) {
    return R55_SYSCALL(0x5A, 0, 0, 0, 0, 0);
}

R55_INLINE void r55_tload(const r55_word *key, r55_word *out) {
    R55_SYSCALL(0x5C, key, out, 0, 0, 0);
}

R55_INLINE void r55_tstore(const r55_word *key, const r55_word *value) {
    R55_SYSCALL(0x5D, key, value, 0, 0, 0);
}

R55_INLINE void r55_log0(const void *data, uint64_t len) {
    R55_SYSCALL(0xA0, data, len, 0, 0, 0);
}

/* `topics` has 32 bytes for each topic, as they will stand in the log. */
R55_INLINE void r55_log1(const void *data, uint64_t len, const void *topics) {
    R55_SYSCALL(0xA1, data, len, topics, 0, 0);
}

R55_INLINE void r55_log2(const void *data, uint64_t len, const void *topics) {
    R55_SYSCALL(0xA2, data, len, topics, 0, 0);
}

R55_INLINE void r55_log3(const void *data, uint64_t len, const void *topics) {
    R55_SYSCALL(0xA3, data, len, topics, 0, 0);
}

R55_INLINE void r55_log4(const void *data, uint64_t len, const void *topics) {
    R55_SYSCALL(0xA4, data, len, topics, 0, 0);
}

/* This and the calls give 1 for success and 0 for failure. */
R55_INLINE uint64_t r55_create(const r55_word *value, const void *data, uint64_t len) {
    return R55_SYSCALL(0xF0, value, data, len, 0, 0);
}

R55_INLINE uint64_t r55_call(uint64_t gas, const r55_address *to, const r55_word *value,
                             const void *data, uint64_t len) {
    return R55_SYSCALL(0xF1, gas, to, value, data, len);
}

R55_INLINE uint64_t r55_call_code(uint64_t gas, const r55_address *to, const r55_word *value,
                                  const void *data, uint64_t len) {
    return R55_SYSCALL(0xF2, gas, to, value, data, len);
}

R55_INLINE R55_NO_RETURN void r55_return(const void *data, uint64_t len) {
    R55_SYSCALL(0xF3, data, len, 0, 0, 0);
    __builtin_unreachable();
}

R55_INLINE uint64_t r55_delegate_call(uint64_t gas, const r55_address *to, const void *data,
                                      uint64_t len) {
    return R55_SYSCALL(0xF4, gas, to, data, len, 0);
}

R55_INLINE uint64_t r55_create2(const r55_word *value, const void *data, uint64_t len,
                                const r55_word *salt) {
    return R55_SYSCALL(0xF5, value, data, len, salt, 0);
}

R55_INLINE uint64_t r55_static_call(uint64_t gas, const r55_address *to, const void *data,
                                    uint64_t len) {
    return R55_SYSCALL(0xFA, gas, to, data, len, 0);
}

R55_INLINE R55_NO_RETURN void r55_revert(const void *data, uint64_t len) {
    R55_SYSCALL(0xFD, data, len, 0, 0, 0);
    __builtin_unreachable();
}

R55_INLINE R55_NO_RETURN void r55_self_destruct(const r55_address *beneficiary) {
    R55_SYSCALL(0xFF, beneficiary, 0, 0, 0, 0);
    __builtin_unreachable();
}

/* Adds zeroed whole pages to the heap, and gives the old end of memory. */
R55_INLINE void *r55_grow_memory(uint64_t bytes) {
    return (void *)R55_SYSCALL(0x100, bytes, 0, 0, 0, 0);
}

/* Ends a constructor, and deploys the contract. */
R55_INLINE R55_NO_RETURN void r55_deploy(void) {
    R55_SYSCALL(0x101, 0, 0, 0, 0, 0);
    __builtin_unreachable();
}

/* The compiler calls these four even in freestanding code, so they are here unless you define
 * R55_NO_MEMORY_FUNCTIONS. `volatile` keeps it from turning their loops into calls to themselves.
 */
#ifndef R55_NO_MEMORY_FUNCTIONS

__attribute__((weak)) void *memmove(void *destination, const void *source, size_t len) {
    volatile uint8_t *to = destination;
    const uint8_t *from = source;
    if ((uintptr_t)to < (uintptr_t)from) {
        for (size_t i = 0; i < len; i++) {
            to[i] = from[i];
        }
    } else {
        while (len-- > 0) {
            to[len] = from[len];
        }
    }
    return destination;
}

__attribute__((weak)) void *memcpy(void *destination, const void *source, size_t len) {
    return memmove(destination, source, len);
}

__attribute__((weak)) void *memset(void *destination, int byte, size_t len) {
    volatile uint8_t *to = destination;
    while (len-- > 0) {
        to[len] = (uint8_t)byte;
    }
    return destination;
}

__attribute__((weak)) int memcmp(const void *left, const void *right, size_t len) {
    const volatile uint8_t *a = left, *b = right;
    for (size_t i = 0; i < len; i++) {
        int difference = a[i] - b[i];
        if (difference != 0) {
            return difference;
        }
    }
    return 0;
}

#endif

#endif
