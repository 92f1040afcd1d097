/* Recognises a bundled case as an earlier release had it, so that a database made with that release still
 * resumes when the case is named again. The database goes on with the case that it stored. */
#pragma once

#include "backend/formats/case_files.h"

bool case_is_earlier_form(const CaseFiles *stored, const CaseFiles *named);
