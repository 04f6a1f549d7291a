"""Write a job as IFC2X3, IFC4 or IFC4X3."""
