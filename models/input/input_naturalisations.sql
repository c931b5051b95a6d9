{{ loaded('naturalisations') }}
