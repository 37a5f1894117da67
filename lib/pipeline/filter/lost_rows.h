/* Signs that a case has lost rows since an earlier stage wrote it. */
#pragma once

#include "pipeline/filter/job.h"

/* Warns of any. The roots are counted if the filter `takes_roots`. */
bool job_check_rows(struct job *job, bool takes_roots);
