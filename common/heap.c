/* A priority queue, as a binary heap. */
#include "common/heap.h"

static bool comes_before(HeapItem a, HeapItem b)
{
    return a.key < b.key || (a.key == b.key && a.value < b.value);
}

void heap_push(Heap *heap, double key, int value)
{
    HeapItem item = {key, value};
    int place = heap->list.count;
    PUSH(heap->arena, heap->list, item);
    for (; place > 0 && comes_before(item, heap->list.items[(place - 1) / 2]); place = (place - 1) / 2)
        heap->list.items[place] = heap->list.items[(place - 1) / 2];
    heap->list.items[place] = item;
}

bool heap_pop(Heap *heap, HeapItem *lowest)
{
    HeapItem *items = heap->list.items;
    if (!heap->list.count)
        return false;
    int count = --heap->list.count, place = 0;
    *lowest = items[0];
    for (int child = 1; child < count; child = 2 * place + 1) {
        child += child + 1 < count && comes_before(items[child + 1], items[child]);
        if (!comes_before(items[child], items[count]))
            break;
        items[place] = items[child];
        place = child;
    }
    items[place] = items[count];
    return true;
}
