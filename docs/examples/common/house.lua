-- The built-in C template with one piece replaced.
return {
    api = 1,
    extends = "c",
    banner = function(self, _job, out)
        out:line(self:comment("Made by the build. Do not edit."), "\n")
    end,
}
