/* A layered mode's transverse field as a table. */
#pragma once

#include "guide/layered/relation/layered_fields.h"
#include "guide/mode/field_table.h"

/* The `tabulate` of guide/mode/mode.h. */
bool field_table_make(struct field_table *table, struct layered_mode *mode);
