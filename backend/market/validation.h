/* Validating a submitted bid against the resource's registered values, the floor and the caps (30.7). */
#pragma once

#include "backend/grid/case.h"
#include "backend/grid/costs.h"
#include "backend/grid/submission.h"

/* Fails with the first rule that the bid breaks. `defaults` are its owner's default bids for its window. */
bool validation_check(const Case *grid, const Submission *bid, Levels defaults, Error *error);

/* 30.7.12: returns the price at which a step of a valid energy bid counts in the markets. A step at $1,500
 * counts as $1,000 if the default energy bid is $60, and as $1,300 if that is $1,300. */
double validation_counted_price(const Tariff *tariff, const Resource *resource, double deb, double price);
