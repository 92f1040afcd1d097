/* Turns a task that points at `steps` or `candidates` into the orders that those would offer. */
#pragma once

#include "backend/analysis/todo.h"
#include "backend/handlers/call.h"

/* Returns the tasks with each shortfall replaced by its next steps, and each overload given the order for its
 * best candidate. A task for which no order is left stays as it is. */
Tasks todo_with_orders(const Call *call, const Situation *situation, Tasks tasks);
