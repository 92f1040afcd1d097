/* Drills, and their debriefs. */
#include "common/commands/families.h"

const Command training_commands[] = {
    {"drills", COMMAND_QUERY, "The drills that can be played", {0}},
    {"briefing", COMMAND_QUERY, "The drill's briefing and objectives", {0}},
    {"messages", COMMAND_QUERY, "What participants have told the desk", {0}},
    {"frequency", COMMAND_QUERY, "Frequency and area control error, by the minute for the last hour", {0}},
    {"events",
     COMMAND_QUERY,
     "The drill's events, past and to come, and what is disturbed now",
     {0},
     FOR_INSTRUCTORS},
    {"debrief write",
     COMMAND_QUERY,
     "Write the debrief, as HTML with charts and as CSV",
     {DOCUMENT},
     .is_slow = true},
    {"debrief",
     COMMAND_QUERY,
     "The drill's score, its objectives, and each point that was lost",
     {0},
     .is_slow = true},
    {"debriefs",
     COMMAND_QUERY,
     "The scores of the drills that have been played",
     {PARAMETER("trainee", "NAME", "Only this trainee's")}},
    {.more = deal_commands},
};
