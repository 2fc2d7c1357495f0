#include "core/arena.h"

#include <stdlib.h>

bool kry_arena_reserve(kry_arena *arena, size_t bytes)
{
    kry_arena_release(arena);
    const size_t size = bytes / KRY_ALIGNMENT * KRY_ALIGNMENT;
    arena->base = aligned_alloc(KRY_ALIGNMENT, size > 0 ? size : KRY_ALIGNMENT);
    arena->size = arena->base ? size : 0;
    return arena->base != NULL;
}

void kry_arena_release(kry_arena *arena)
{
    free(arena->base);
    *arena = (kry_arena){0};
}

void *kry_arena_take(kry_arena *arena, size_t count, size_t item_size)
{
    if (!arena->base || count > kry_arena_left(arena) / item_size)
        return NULL;
    void *piece = arena->base + arena->used;
    arena->used += kry_aligned(count * item_size);
    if (arena->used > arena->peak)
        arena->peak = arena->used;
    return piece;
}
