/* Recognises a request that is sent again by its idempotency key, and finds another user's recent action on
 * the same subject. */
#include "backend/handlers/repeats.h"

#include <inttypes.h>
#include <string.h>

/* Another user's action that is more recent than this may not have been seen yet, and so is pointed out. */
#define CROSSING (15 * MINUTE)

/* Returns a digest of the command line and its files. The previewed state is left out, because it may differ
 * from one try to the next. */
static const char *digest_of(const Call *call)
{
    Digest digest = digest_of_text(request_line(call->arena, call->request));
    EACH (const Argument, argument, call->request->arguments)
        if (argument->parameter->kind == VALUE_CONTENT)
            digest = digest_after(digest, argument->value, strlen(argument->value));
    EACH (const File, file, call->request->attachments)
        digest = digest_after(digest, file->bytes, file->size);
    return arena_text(call->arena, digest.hex);
}

bool repeats_answer(const Call *call, bool *repeated)
{
    Receipt receipt = {request_text(call->request, "key")};
    if (!receipt.key || request_only_shows(call->request))
        return true;
    if (!receipt_find(engine_store(call->engine), call->arena, call->user, &receipt, call->error))
        return false;
    if (!receipt.reply)
        return true;
    if (strcmp(receipt.digest, digest_of(call)) != 0)
        return FAIL(call->error, "key: this key was used for another command, in journal entry %" PRId64,
                    receipt.seq);
    *repeated = true;
    bool ok = wire_read_reply(receipt.reply, call->reply, call->error);
    notes_add(call->notes, "This was done before, as journal entry %" PRId64 ", and has not been done again.",
              receipt.seq);
    return ok;
}

const Receipt *repeats_receipt(const Call *call)
{
    Receipt receipt = {request_text(call->request, "key")};
    Reply empty = reply_new(call->arena);
    if (!receipt.key)
        return NULL;
    receipt.digest = digest_of(call);
    receipt.reply = wire_write_reply(call->arena, call->effect.is_secret ? &empty : call->reply);
    return COPY(call->arena, &receipt, 1);
}

/* Returns the subject on which two users' requests can clash: the equipment that the request names, or else
 * its noun with any record number. Returns NULL for a request that cannot clash. */
static const char *subject_of(Arena *arena, const Request *request)
{
    static const char *const operands[] = {"resource", "name", "line"};
    const char *command = request->command->name, *id = request_text(request, "id");
    if (request->command->kind == COMMAND_CLOCK || request->command->at_once ||
        command_parameter(request->command, "content"))
        return NULL;
    for (int i = 0; i < COUNT(operands); i++)
        if (request_text(request, operands[i]))
            return request_text(request, operands[i]);
    return text_same(command, "approve")
               ? "curtail "
               : arena_printf(arena, "%.*s %s", (int)strcspn(command, " "), command, id ? id : "");
}

void repeats_tell_of_others(const Call *call, bool accepted)
{
    const char *subject = subject_of(call->arena, call->request);
    Entries entries;
    if (!subject || call->identity->origin != ORIGIN_PERSON ||
        !journal_read_recent(engine_store(call->engine), call->arena,
                             call->reply->stale ? 0 : call->now - CROSSING, &entries, &(Error){0}))
        return;
    EACH (const Entry, entry, entries) {
        Request other;
        if (entry_is_rewind(entry))
            return;
        if (!entry->change || !request_parse_line(call->arena, entry->command, &other, &(Error){0}) ||
            (other.command->kind == COMMAND_EVENT && !(call->identity->roles & ROLE(INSTRUCTOR))))
            continue;
        const char *about = subject_of(call->arena, &other),
                   *told = arena_printf(call->arena, "At %s %s gave: %s",
                                        time_brief(entry->time, call->now).text, entry->user, entry->command);
        if (call->reply->stale
                ? entry->seq != call->desk->changed_seq || strstr(call->error->message, "market run")
                : !about || !text_same(about, subject))
            continue;
        if (!accepted && (call->reply->stale || !text_same(entry->user, call->user)))
            error_set(call->error, call->error->kind, "%s. %s", arena_text(call->arena, call->error->message),
                      told);
        else if (accepted && !text_same(entry->user, call->user) &&
                 !text_same(call->request->command->name, "approve"))
            notes_add(call->notes, "ANOTHER DESK HAS ACTED ON THIS. %s", told);
        return;
    }
}
