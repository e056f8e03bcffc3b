/* --api and --switch: functions that choose among the generated ones at run time. Lua modules
   print them round what the template prints; lua/api/host.lua is their side of this file. */
#ifndef AMQFT_CLI_API_H
#define AMQFT_CLI_API_H

#include "cli/output.h"
#include "cli/request.h"

/* The functions that the module of --api wants, each as if it had a command line of its own. The
   template is open. */
Request api_request(const Arguments *arguments);

/* Makes the open template print the request's interface or switches, if it has any. */
void api_attach(const Request *request);

/* What an interface writes beside `header`, once the job is printed. Its path is NULL if there is
   no such file. */
Output api_second_header(const struct Api *api, const char *header);

#endif
