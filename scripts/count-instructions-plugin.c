// A QEMU plugin that prints how many instructions a program with one thread ran.
// Debian ships no `qemu-plugin.h`, so this declares the little that it uses of version 1.

#include <inttypes.h>
#include <stdio.h>

typedef uint64_t Plugin;
typedef struct Block Block;

void qemu_plugin_register_vcpu_tb_trans_cb(Plugin, void (*)(Plugin, Block *));
void qemu_plugin_register_vcpu_tb_exec_cb(Block *, void (*)(unsigned, void *), int flags, void *);
void qemu_plugin_register_atexit_cb(Plugin, void (*)(Plugin, void *), void *);
size_t qemu_plugin_tb_n_insns(const Block *);

int qemu_plugin_version = 1;

static uint64_t total;

static void on_run(unsigned cpu, void *instructions) {
    total += (uintptr_t)instructions;
}

static void on_translate(Plugin plugin, Block *block) {
    qemu_plugin_register_vcpu_tb_exec_cb(block, on_run, 0, (void *)qemu_plugin_tb_n_insns(block));
}

static void on_end(Plugin plugin, void *unused) {
    printf("%" PRIu64 "\n", total);
    fflush(stdout);
}

int qemu_plugin_install(Plugin plugin, const void *info, int argc, char **argv) {
    qemu_plugin_register_vcpu_tb_trans_cb(plugin, on_translate);
    qemu_plugin_register_atexit_cb(plugin, on_end, NULL);
    return 0;
}
