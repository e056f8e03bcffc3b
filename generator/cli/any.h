/* -N any: functions whose plans are made at run time. lua/any/ prints them after the others. */
#ifndef AMQFT_CLI_ANY_H
#define AMQFT_CLI_ANY_H

#include "any/kits.h"
#include "cli/request.h"

/* The value of -N without the word "any", or NULL if nothing else is left. */
const char *any_listed_sizes(const char *sizes);

bool any_is_listed(const char *sizes);

/* As request_read(), but -N may have "any". The request then has only the listed functions,
   perhaps none; even so it has a first spec. */
Request any_request(const Arguments *arguments);

/* Builds the passes, and checks them if asked to. */
const Kits *any_kits(const Spec *spec, KitNeeds needs, bool verify);

/* Makes the open template print the functions of "any", if the request has them. */
void any_attach(const Request *request);

#endif
