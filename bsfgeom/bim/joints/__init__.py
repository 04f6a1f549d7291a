"""Find where a model's beams meet their supports, and what lies round those joints."""
