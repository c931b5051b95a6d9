{{ loaded('households') }}
